import { type MotorLevels, playerLights } from '../vocabulary/hardware.js';
import { type MotionListener, turnedSideways } from '../vocabulary/motion.js';
import { UNREPORTED } from '../vocabulary/raw-state.js';
import {
  addressAt,
  BUTTON_BITS,
  buttonBits,
  type Codec,
  type CodecOptions,
  dpadBits,
  LEFT_TRIGGER,
  LEFT_TRIGGER_BIT,
  type Outputs,
  PadState,
  RIGHT_TRIGGER,
  RIGHT_TRIGGER_BIT,
  uint16,
  uint24,
  uint32,
} from './codec.js';
import { FLASH_AREAS, SwitchCalibration, twelveBits } from './switch-calibration.js';
import type { SwitchLayout } from './switch-layouts.js';
import { type Request, stopReport, SwitchRequests } from './switch-requests.js';

const Report = { ANSWER: 0x21, FULL: 0x30, FULL_WITH_NFC: 0x31, SIMPLE: 0x3f, USB_ANSWER: 0x81 } as const;
const Usb = { STATUS: 1, HANDSHAKE: 2, FAST: 3, STAY: 4 } as const;
const Subcommand = {
  DEVICE_INFO: 0x02,
  MODE: 0x03,
  READ_FLASH: 0x10,
  PLAYER: 0x30,
  SENSORS: 0x40,
  MOTORS: 0x48,
} as const;

const [SIMPLE_LENGTH, BLUETOOTH_LENGTH, USB_LENGTH] = [12, 49, 64];
const Place = { battery: 2, buttons: 3, sticks: 6, motion: 13, subcommand: 14, address: 15, flash: 20 } as const;

const TYPE_PLACE = { onUsb: 3, inAnswer: 17 } as const;

/** Clockwise from up. Any other position is the centre. */
const HAT_AS_STICK = [
  [0, 1, 1, 1, 0, -1, -1, -1],
  [-1, -1, 0, 1, 1, 1, 0, -1],
] as const;

const LEVELS = ['empty', 'low', 'medium', 'full', 'full'] as const;
const [HAS_CABLE, IS_CHARGING] = [0x01, 0x10];

/** A report has three samples and no time, so its rate is measured, over this many milliseconds. */
const [SAMPLES, USUAL_INTERVAL, RATE_WINDOW] = [3, 15, 1000];

/** A pad in its full mode reports every 15 ms. After this long, another program has silenced it or changed its mode. */
const [SILENCE_BEFORE_NUDGE, SILENCE_BEFORE_SET_UP] = [100, 1000];

/** How near the end of its range a stick is in the corner that a pad's first report on Bluetooth has both of them in. */
const CORNER = 0x7f00;

/** Any pad of the Switch's family. */
export class SwitchPad implements Codec {
  readonly state = new PadState();
  isBluetooth: boolean;
  readonly featureReports = [];
  readonly #layout: SwitchLayout;
  readonly #fullButtonsOf: (bits: number) => number;
  readonly #simpleButtonsOf: (bits: number) => number;
  readonly #now: () => number;
  readonly #requests: SwitchRequests;
  readonly #calibration = new SwitchCalibration();
  #areSticksKnown = false;
  #hasHadFullMode = false;
  /** The length of silence at which the pad is next spoken to. */
  #nudgeAt = SILENCE_BEFORE_NUDGE;
  #isHeard = false;
  #onMotion: MotionListener | null = null;
  #batteryByte = -1;
  #timestamp = 0;
  #interval = USUAL_INTERVAL;
  #window: { readonly startedAt: number; reports: number } | null = null;

  constructor(layout: SwitchLayout, { isBluetooth, hasKernelDriver, settlingTime, now }: CodecOptions) {
    this.#layout = layout;
    [this.#fullButtonsOf, this.#simpleButtonsOf] = [buttonBits(layout.full), buttonBits(layout.simple)];
    for (let axis = 0; axis < 4; axis++) if (!layout.axes[axis]) this.state.axes[axis] = 0;
    this.state.isVacant = layout.isVacant ?? false;
    this.isBluetooth = isBluetooth;
    this.#now = now;
    this.#requests = new SwitchRequests(now, settlingTime);
    if (!hasKernelDriver) this.#requests.add(...(isBluetooth ? [] : handshake()), ...this.#setUp());
  }

  get hasOutput(): boolean {
    return this.#requests.hasOutput;
  }

  get owesChange(): boolean {
    return this.#requests.owesChange;
  }

  takeFeature(): void {}

  lengthOf(id: number): number {
    return id === Report.SIMPLE ? SIMPLE_LENGTH : this.isBluetooth ? BLUETOOTH_LENGTH : USB_LENGTH;
  }

  decode(report: Uint8Array, length: number): boolean {
    const id = report[0];
    if (id === Report.SIMPLE && length === SIMPLE_LENGTH) this.#readSimple(report);
    else if (id === Report.USB_ANSWER && length === USB_LENGTH) this.#readUsbAnswer(report);
    else if (id === Report.FULL_WITH_NFC && length >= BLUETOOTH_LENGTH) this.#readFull(report);
    else if ((id === Report.FULL || id === Report.ANSWER) && (length === BLUETOOTH_LENGTH || length === USB_LENGTH)) {
      this.isBluetooth = length === BLUETOOTH_LENGTH;
      // An answer has room for the controls too, but some clones fill that with canned values.
      if (id === Report.ANSWER) this.#readAnswer(report);
      else this.#readFull(report);
    } else return false;
    return true;
  }

  noteSilence(duration: number): void {
    // The Switch Online pads with no stick may report only changes.
    if (this.#layout.axes.length === 0) return;
    if (!this.#hasHadFullMode || duration < this.#nudgeAt || this.#requests.isAsking) return;
    const isLong = duration >= SILENCE_BEFORE_SET_UP;
    this.#nudgeAt = isLong ? duration * 2 : SILENCE_BEFORE_SET_UP;
    if (!this.isBluetooth) this.#requests.add(...handshake().slice(isLong ? 0 : -1));
    if (isLong) this.#askForFullMode();
  }

  want({ motors, player, motion }: Partial<Outputs>): void {
    if (motors) this.#requests.setMotors(this.#layout.hasOneMotor ? onOneMotor(motors.levels) : motors.levels);
    if (player !== undefined) this.#requests.replace({ bytes: [Subcommand.PLAYER, playerLights(player, 4)] });
    if (motion === undefined) return;
    [this.#onMotion, this.#window] = [motion, null];
    // They are left on, since another program may be reading them too.
    if (motion) this.#requests.replace({ bytes: [Subcommand.SENSORS, 1] });
  }

  nextOutput(): Uint8Array | null {
    return this.#requests.next(this.isBluetooth ? BLUETOOTH_LENGTH : USB_LENGTH);
  }

  stopReport(): Uint8Array {
    return stopReport(this.isBluetooth ? BLUETOOTH_LENGTH : USB_LENGTH);
  }

  #setUp(): Request[] {
    const read = ([address, length]: readonly [number, number]): Request => ({
      bytes: [Subcommand.READ_FLASH, address & 0xff, address >> 8, 0, 0, length],
    });
    const enableMotors: Request = { bytes: [Subcommand.MOTORS, 1] };
    // A pad that says nothing may be on a cable after all. One that only never answers is a clone with no calibration.
    const tryCable = (isAnswered: boolean): void => {
      if (isAnswered) return;
      if (this.#isHeard) this.#areSticksKnown = true;
      else if (this.isBluetooth) this.#requests.addFirst(...handshake(), enableMotors);
    };
    return [
      { ...enableMotors, done: tryCable },
      ...(this.#layout.sharesIds ? [{ bytes: [Subcommand.DEVICE_INFO] } as const] : []),
      { bytes: [Subcommand.MODE, Report.FULL] },
      read(FLASH_AREAS.factorySticks),
      { ...read(FLASH_AREAS.playerSticks), done: () => (this.#areSticksKnown = true) },
      read(FLASH_AREAS.factoryMotion),
      read(FLASH_AREAS.playerMotion),
      // Or its lights go on running, as if it were still looking for a console.
      { bytes: [Subcommand.PLAYER, playerLights(1, 4)] },
    ];
  }

  #askForFullMode(): void {
    this.#requests.replace({ bytes: [Subcommand.MODE, Report.FULL] });
    if (this.#onMotion) this.#requests.replace({ bytes: [Subcommand.SENSORS, 1] });
  }

  #readFull(report: Uint8Array): void {
    this.#isHeard = this.#hasHadFullMode = true;
    this.#nudgeAt = SILENCE_BEFORE_NUDGE;
    this.#readControls(report);
    if (this.#onMotion) this.#readMotion(report, this.#onMotion);
  }

  #readUsbAnswer(report: Uint8Array): void {
    this.isBluetooth = false;
    if (report[1] === Usb.STATUS)
      [this.state.address, this.state.switchType] = [addressAt(report, 4), report[TYPE_PLACE.onUsb]];
    const { current } = this.#requests;
    if (current?.isForUsb && current.bytes[0] === report[1]) this.#requests.finish(true);
  }

  /** Another program's requests are answered to us too. */
  #readAnswer(report: Uint8Array): void {
    const { current } = this.#requests;
    if (!current || current.isForUsb || current.bytes[0] !== report[Place.subcommand]) return;
    if (current.bytes[0] === Subcommand.READ_FLASH) {
      if (current.bytes.slice(1).some((byte, at) => byte !== report[Place.address + at])) return;
      this.#calibration.take(uint32(report, Place.address), report.subarray(Place.flash));
    }
    if (current.bytes[0] === Subcommand.DEVICE_INFO) this.state.switchType = report[TYPE_PLACE.inAnswer];
    this.#requests.finish(true);
  }

  #readControls(report: Uint8Array): void {
    const { state } = this;
    this.#setButtons(this.#fullButtonsOf(uint24(report, Place.buttons)));
    // Uncalibrated, a stick can rest a fifth of the way out.
    for (let at = 0; at < 4 && this.#areSticksKnown; at++) {
      const source = this.#layout.axes[at];
      if (!source) continue;
      const reading = twelveBits(report, Place.sticks + (source[0] >> 1) * 3, source[0] & 1);
      state.axes[at] = this.#calibration.position(source[0], reading, source[1]);
    }
    const battery = report[Place.battery]!;
    if (battery === this.#batteryByte) return;
    this.#batteryByte = battery;
    const level = battery & (HAS_CABLE | IS_CHARGING) ? 'wired' : (LEVELS[battery >> 5] ?? null);
    state.battery = { level, percent: null, isCharging: (battery & IS_CHARGING) !== 0 };
  }

  #readSimple(report: Uint8Array): void {
    const { isSideways, axes: own } = this.#layout;
    const hat = report[3]!;
    this.#setButtons(this.#simpleButtonsOf(uint16(report, 1)) | (isSideways ? 0 : dpadBits(hat)));
    this.#isHeard = true;
    // A clone that has no other mode is not asked again and again.
    if (this.#hasHadFullMode && !this.#requests.isAsking) this.#askForFullMode();
    const { axes } = this.state;
    let isCanned = axes[0] === UNREPORTED && !isSideways;
    for (let axis = 0; axis < 4; axis++) isCanned &&= Math.abs(uint16(report, 4 + axis * 2) - 32768) > CORNER;
    for (let axis = 0; axis < 4 && !isCanned; axis++) {
      if (!own[axis]) continue;
      axes[axis] = isSideways
        ? Math.min(32767, (HAT_AS_STICK[axis]![hat] ?? 0) * 32768)
        : uint16(report, 4 + axis * 2) - 32768;
    }
  }

  #setButtons(bits: number): void {
    this.state.buttons = bits & BUTTON_BITS;
    this.state.axes[LEFT_TRIGGER] = (bits >> LEFT_TRIGGER_BIT) & 1 ? 32767 : -32768;
    this.state.axes[RIGHT_TRIGGER] = (bits >> RIGHT_TRIGGER_BIT) & 1 ? 32767 : -32768;
  }

  #readMotion(report: Uint8Array, listener: MotionListener): void {
    // All zeros until the sensors have been switched on.
    if (uint24(report, Place.motion) === 0 && uint24(report, Place.motion + 3) === 0) return;
    const now = this.#now();
    const window = (this.#window ??= { startedAt: now, reports: -1 });
    window.reports++;
    if (now - window.startedAt >= RATE_WINDOW) {
      this.#interval = Math.max(4, Math.min(30, (now - window.startedAt) / window.reports));
      this.#window = { startedAt: now, reports: 0 };
    }
    const { side, isSideways } = this.#layout;
    for (let at = 0; at < SAMPLES; at++) {
      this.#timestamp += this.#interval / SAMPLES;
      const sample = this.#calibration.sample(report, Place.motion + at * 12, this.#timestamp, side === 'right');
      listener(isSideways ? turnedSideways(sample, side!) : sample);
    }
  }
}

/** It obeys only one half of a report, and which one differs by model. */
function onOneMotor(levels: MotorLevels): MotorLevels {
  const level = Math.max(levels.strongMagnitude, levels.weakMagnitude);
  return { ...levels, strongMagnitude: level, weakMagnitude: level };
}

/** On USB the pad says nothing before this. The second handshake is at the new speed. */
function handshake(): Request[] {
  const commands = [Usb.STATUS, Usb.HANDSHAKE, Usb.FAST, Usb.HANDSHAKE, Usb.STAY];
  return commands.map((code) => ({ isForUsb: true, bytes: [code], isOneWay: code === Usb.STAY }));
}
