import { type Codec, HidButton } from '../../../portable/hid/codec.js';
import { type Ability, type CodecModel, lineOf } from '../../../portable/hid/protocols.js';
import { Bus } from '../../../portable/vocabulary/evdev-codes.js';
import { createGuid } from '../../../portable/vocabulary/guid.js';
import type { Motors } from '../../../portable/vocabulary/hardware.js';
import { MotionFeed } from '../../../portable/vocabulary/motion.js';
import { createRawState, type RawState } from '../../../portable/vocabulary/raw-state.js';
import type { Warn } from '../../../portable/vocabulary/warning.js';
import type { DeviceIdentity, Origin } from '../driver.js';
import { warnOfFirstRefusal } from '../outputs.js';
import { HidDevice } from './hid-device.js';
import type { Answer, HidInfo, HidLink } from './link.js';
import { CodecOutputs } from './codec-outputs.js';

/** How long opening waits for a pad's answers. One that works takes a few milliseconds. */
const PATIENCE = 100;

/** As SDL's own drivers know the pad, so that a line that was saved on either serves both. */
export function identifyModel(model: CodecModel, { vendorId, productId, version }: HidInfo): DeviceIdentity {
  const { name, family } = model;
  const guid = createGuid({ bus: Bus.USB, vendorId, productId, version }, Buffer.from(name), 'h'.charCodeAt(0));
  return { name, guid, vendorId, productId, family, builtInMapping: lineOf(model), evdev: null };
}

/** A pad whose protocol we speak ourselves. */
export class CodecPad extends HidDevice {
  readonly state: RawState;
  readonly motors: Motors;
  readonly #info: HidInfo;
  readonly #codec: Codec;
  readonly #outputs: CodecOutputs;
  readonly #unasked: (readonly [id: number, length: number])[];
  #answer: Answer | null = null;
  #isHeard = false;

  constructor(identity: DeviceIdentity, model: CodecModel, info: HidInfo, link: HidLink, warn: Warn) {
    super(identity, link);
    const has = (ability: Ability): boolean => model.abilities.includes(ability);
    const isBluetooth = info.connection === 'bluetooth';
    const codec = new model.Codec({ extras: model.extras, isBluetooth, now: () => performance.now() });
    const outputs = new CodecOutputs(codec, link, warnOfFirstRefusal(identity.name, warn), () => this.poll());
    const motion: MotionFeed = new MotionFeed({
      setRunning: (isWanted) => outputs.want({ motion: isWanted ? (sample) => motion.push(sample) : null }),
    });
    this.#info = info;
    this.#codec = codec;
    this.#outputs = outputs;
    this.#unasked = [...codec.featureReports];
    this.state = createRawState(HidButton.firstExtra + model.extras.length, codec.state.axes.length, 0);
    this.state.axis.set(codec.state.axes);
    this.motors = { hasMain: true, hasTriggers: has('triggerMotors'), set: outputs.setMotors };
    this.touches = has('touchpad') ? codec.state.touches : null;
    this.isContinuous = has('motion');
    this.hardware = {
      ...(has('color') && { setLed: outputs.setLed }),
      ...(has('player') && { setPlayer: outputs.setPlayer }),
      ...(has('motion') && { motion }),
      ...(has('adaptiveTriggers') && { setTrigger: outputs.setTrigger }),
    };
    // The others say nothing until something moves.
    this.readUntil(() => !this.#answer && (this.#isHeard || !this.isContinuous), PATIENCE);
    this.connection = codec.isBluetooth ? 'bluetooth' : 'usb';
  }

  origin(): Origin {
    const { address } = this.#codec.state;
    return { serial: /[^0]/.test(address) ? address : this.#info.serial, port: this.#info.port };
  }

  override poll(): boolean {
    if (!this.isOpen) return true;
    if (this.#answer || this.#unasked.length > 0) this.#askFeatures();
    const isThere = super.poll();
    if (isThere) this.#outputs.write();
    return isThere;
  }

  protected take(report: Uint8Array, length: number): void {
    const codec = this.#codec;
    if (!codec.decode(report, this.link.isPadded ? Math.min(length, codec.lengthOf(report[0]!)) : length)) return;
    this.#isHeard = true;
    const { buttons, axes, touches, battery } = codec.state;
    const { button, axis } = this.state;
    // Releases come first, so a d-pad that jumps from one side to the other never shows both.
    for (let value = 0; value < 2; value++)
      for (let at = 0; at < button.length; at++)
        if (((buttons >> at) & 1) === value) this.set('button', button, at, value);
    for (let at = 0; at < axis.length; at++) this.set('axis', axis, at, axes[at]!);
    if (this.touches && touches !== this.touches) this.setTouches(touches);
    this.setBattery(battery);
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
