import { type Codec, type FeatureRequest, HidButton } from '../../../portable/hid/codec.js';
import {
  type Ability,
  type CodecModel,
  findCodecModel,
  lineOf,
  stopReportOf,
} from '../../../portable/hid/protocols.js';
import { type Model, rumbleGapOf } from '../../../portable/models.js';
import { Bus } from '../../../portable/vocabulary/evdev-codes.js';
import { createGuid, OWN_DRIVER, parseGuid } from '../../../portable/vocabulary/guid.js';
import type { Motors } from '../../../portable/vocabulary/hardware.js';
import { MotionFeed } from '../../../portable/vocabulary/motion.js';
import { createRawState, type RawState, type RenumberingFor } from '../../../portable/vocabulary/raw-state.js';
import type { Warn } from '../../../portable/vocabulary/warning.js';
import type { Found } from '../backend.js';
import type { DeviceIdentity, Origin } from '../driver.js';
import { warnOfFirstRefusal } from '../stop-on-exit.js';
import { CodecOutputs } from './codec-outputs.js';
import { HidDevice } from './hid-device.js';
import { type Answer, FULL_REPORT_LENGTH, type HidInfo, type HidLink } from './link.js';

/** How long opening waits for a pad's answers as a program starts. One that works takes a few milliseconds. */
const PATIENCE = 100;

/** For a loop that lets no timer run. Reading the clock allocates, so a silent pad's is read only this often. */
const POLLS_PER_LOOK = 64;
const LONG_SILENCE = 400;

/** As SDL's own drivers know it, so that a line that was saved on either serves both. */
export function identifyModel(
  model: Model,
  { vendorId, productId, version }: Pick<HidInfo, 'vendorId' | 'productId' | 'version'>,
): DeviceIdentity {
  const { name, family, switchType = 0 } = model;
  const [vendor = vendorId, product = productId] = model.sdlId?.split(':').map((id) => parseInt(id, 16)) ?? [];
  const inGuid = { bus: Bus.USB, vendorId: vendor, productId: product, version };
  const guid = createGuid(inGuid, Buffer.from(name), 'h'.charCodeAt(0) | (switchType << 8));
  return { name, guid, vendorId, productId, family, builtInMapping: lineOf(model), evdev: null };
}

/** For the lines that users saved while such a pad went by its descriptor, under the GUID that it had then. */
function forDescribedLines({ sinceDescriptor }: CodecModel, info: HidInfo): RenumberingFor | undefined {
  const idsOrName = (guid: string): string => guid.slice(8, 24);
  const isOfThisPad = (guid: string): boolean => {
    const { driver, vendorId, version } = parseGuid(guid);
    const former = createGuid(
      { vendorId: info.vendorId, productId: info.productId, bus: 0, version: 0 },
      Buffer.from(info.vendorId ? '' : info.name),
    );
    return driver === '' && !(vendorId && version & OWN_DRIVER) && idsOrName(guid) === idsOrName(former);
  };
  return sinceDescriptor && (({ guid, isUsers }) => (isUsers && isOfThisPad(guid) ? sinceDescriptor() : null));
}

/** Its identity changes if the pad says that it is another model with the same ids. */
export function foundWithCodec(
  assumed: CodecModel,
  info: HidInfo,
  openLink: () => HidLink,
  warn: Warn,
  renumberingFor?: RenumberingFor,
): Found {
  const identify = (model: CodecModel): { model: CodecModel; identity: DeviceIdentity } => ({
    model,
    identity: { ...identifyModel(model, info), renumberingFor: forDescribedLines(model, info) ?? renumberingFor },
  });
  let known = identify(assumed);
  const told = (switchType: number): void => {
    const model = findCodecModel({ vendorId: info.vendorId, productId: info.productId, switchType });
    if (model && model.name !== known.model.name) known = identify(model);
  };
  return {
    get identity() {
      return known.identity;
    },
    address: info.connection === 'bluetooth' ? info.serial : undefined,
    mayBeVacant: assumed.isAdapter,
    open: (isStarting) => new CodecPad({ ...known, info, warn, told, isStarting }, openLink()),
  };
}

interface Setting {
  readonly identity: DeviceIdentity;
  readonly model: CodecModel;
  readonly info: HidInfo;
  readonly warn: Warn;
  readonly told: (switchType: number) => void;
  readonly isStarting: boolean;
}

/** A pad whose protocol we speak ourselves. */
class CodecPad extends HidDevice {
  readonly state: RawState;
  readonly motors: Motors | null;
  override isHeard = false;
  readonly #codec: Codec;
  readonly #outputs: CodecOutputs;
  readonly #told: Setting['told'];
  #switchType: number | undefined;
  #unasked: FeatureRequest[];
  #answer: Answer | null = null;
  #fullReports = 0;
  #address = '';
  /** A bit for each button. */
  #held = 0;
  /** When the pad was first noticed to be silent, or null while it reports. */
  #silentSince: number | null = null;
  #isLongSilent = false;
  #pollsSinceReport = 0;

  constructor({ identity, model, info, warn, told, isStarting }: Setting, link: HidLink) {
    super(identity, info, link);
    this.#told = told;
    const has = (ability: Ability): boolean => model.abilities.includes(ability);
    const isBluetooth = info.connection === 'bluetooth';
    const codec = new model.Codec({
      extras: model.extras,
      isBluetooth,
      needsProbing: link.needsProbing,
      settlingTime: link.settlingTime,
      now: () => performance.now(),
    });
    const outputs = new CodecOutputs(this.scheduler, codec, link, warnOfFirstRefusal(identity.name, warn), () =>
      this.poll(),
    );
    outputs.guardian = link.createGuardian?.(() => stopReportOf(model, { isBluetooth: codec.isBluetooth }));
    const motion: MotionFeed = new MotionFeed({
      setRunning: (isWanted) => outputs.want({ motion: isWanted ? (sample) => motion.push(sample) : null }),
    });
    this.#codec = codec;
    this.#outputs = outputs;
    this.#unasked = [...codec.featureReports];
    this.state = createRawState(HidButton.firstExtra + model.extras.length, codec.state.axes.length, 0);
    this.state.axis.set(codec.state.axes);
    this.motors = has('motors')
      ? { hasMain: true, hasTriggers: has('triggerMotors'), gap: rumbleGapOf(identity), set: outputs.setMotors }
      : null;
    this.isPresent = false;
    this.touches = has('touchpad') ? codec.state.touches : null;
    if (has('motion')) this.heartbeat = { count: () => this.#fullReports };
    this.hardware = {
      ...(has('color') && { setLed: outputs.setLed }),
      ...(has('player') && { setPlayer: outputs.setPlayer }),
      ...(has('motion') && { motion }),
      ...(has('adaptiveTriggers') && { setTrigger: outputs.setTrigger }),
    };
    // The others say nothing until something moves.
    this.readUntil(() => !this.#answer && (this.isHeard || !this.heartbeat), isStarting ? PATIENCE : 0);
    this.connection = codec.isBluetooth ? 'bluetooth' : 'usb';
  }

  override origin(): Origin {
    const { address } = this.#codec.state;
    return /[^0]/.test(address) ? { ...super.origin(), serial: address } : super.origin();
  }

  override poll(): boolean {
    if (!this.isOpen) return true;
    if (this.#answer || this.#unasked.length > 0) this.#askFeatures();
    const isThere = super.poll();
    if (!isThere) return false;
    if (++this.#pollsSinceReport % POLLS_PER_LOOK === 0) this.#noteSilence();
    this.scheduler.flush();
    this.#outputs.write();
    this.#notePresence();
    return true;
  }

  override sample(): void {
    this.poll();
    if (this.isOpen && this.#pollsSinceReport > 1) this.#noteSilence();
  }

  #noteSilence(): void {
    if (!this.isPresent) return;
    const now = performance.now();
    const duration = now - (this.#silentSince ??= now);
    this.#codec.noteSilence?.(duration);
    // Only a write that fails after a long silence tells anything of the link.
    if (!this.#isLongSilent) this.#outputs.hasFailed = false;
    this.#isLongSilent = duration >= LONG_SILENCE;
  }

  #notePresence(): void {
    const { isVacant, address, switchType } = this.#codec.state;
    const hasLeft = this.link.needsProbing && this.#isLongSilent && this.#outputs.hasFailed && this.#codec.isBluetooth;
    const isPresent = this.isHeard && !isVacant && !hasLeft;
    if (isPresent === this.isPresent && address === this.#address && switchType === this.#switchType) return;
    if (switchType !== undefined) this.#told(switchType);
    if (address !== this.#address) this.announceOrigin();
    [this.isPresent, this.#address, this.#switchType] = [isPresent, address, switchType];
    this.changed?.();
  }

  protected take(report: Uint8Array, length: number): void {
    const codec = this.#codec;
    const wasVacant = codec.state.isVacant;
    const ownLength = this.link.isPadded ? Math.min(length, codec.lengthOf(report[0]!)) : length;
    if (!codec.decode(report, ownLength)) return;
    if (ownLength >= FULL_REPORT_LENGTH) this.#fullReports++;
    this.isHeard = true;
    this.#silentSince = null;
    this.#isLongSilent = false;
    this.#pollsSinceReport = 0;
    // An adapter answers for the pad that it has now.
    if (wasVacant && !codec.state.isVacant) this.#unasked = [...codec.featureReports];
    const { buttons, axes, touches, battery } = codec.state;
    const { axis } = this.state;
    // Releases come first, so a d-pad that jumps from one side to the other never shows both.
    this.#setButtons(this.#held & ~buttons, 0);
    this.#setButtons(buttons & ~this.#held, 1);
    this.#held = buttons;
    for (let at = 0; at < axis.length; at++) if (axis[at] !== axes[at]) this.set('axis', axis, at, axes[at]!);
    if (this.touches && touches !== this.touches) this.setTouches(touches);
    this.setBattery(battery);
  }

  #setButtons(bits: number, value: number): void {
    for (let at = 0; bits !== 0; at++, bits >>>= 1) if (bits & 1) this.set('button', this.state.button, at, value);
  }

  protected override dispose(isGone?: boolean): void {
    this.#outputs.close(isGone === true || this.isGone);
    super.dispose();
  }

  #askFeatures(): void {
    for (let report; (report = this.#answer ? this.#answer() : null) !== undefined;) {
      if (report) this.#codec.takeFeature(report);
      const next = this.#unasked.shift();
      this.#answer = next ? this.link.askFeature(...next) : null;
      if (!next) return;
    }
  }
}
