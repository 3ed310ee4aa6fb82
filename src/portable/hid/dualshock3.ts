import { levelAt } from '../vocabulary/battery.js';
import { MOTORS_OFF, playerLights } from '../vocabulary/hardware.js';
import { type MotionListener, STANDARD_GRAVITY } from '../vocabulary/motion.js';
import {
  addressAt,
  type BitLayout,
  BUTTON_BITS,
  buttonBits,
  type Codec,
  type CodecOptions,
  LEFT_TRIGGER,
  LEFT_TRIGGER_BIT,
  type Outputs,
  PadState,
  RIGHT_TRIGGER_BIT,
  uint24,
} from './codec.js';

/** The id of its one input report, and of its one output report. */
const [REPORT, LENGTH] = [0x01, 49];

const Feature = { ADDRESS: 0xf2, START_ON_BLUETOOTH: 0xf4, HOST_ADDRESS: 0xf5 } as const;
const Place = { buttons: 2, sticks: 6, triggers: 18, battery: 30, motion: 41 } as const;

// prettier-ignore
export const DUALSHOCK_3_BITS: BitLayout = [
  'select', 'leftStick', 'rightStick', 'start', 'dpadUp', 'dpadRight', 'dpadDown', 'dpadLeft',
  LEFT_TRIGGER_BIT, RIGHT_TRIGGER_BIT, 'leftShoulder', 'rightShoulder', 'north', 'east', 'south', 'west', 'home',
];
const buttonsOf = buttonBits(DUALSHOCK_3_BITS);

/** On Bluetooth it now and then sends a report that has this after its id, and nothing else. */
const EMPTY = 0xff;

const PERCENTS = [0, 1, 25, 50, 75, 100];
const [CHARGING, CHARGED] = [0xee, 0xef];

/** The accelerometer's reading in free fall, and its counts for 1 g. */
const [WEIGHTLESS, ONE_G] = [511, 113];

const FOREVER = 0xff;
const STEADY_LIGHT = [FOREVER, 0x27, 0x10, 0x00, 0x32];
const NO_LIGHTS = 0x20;

export class DualShock3 implements Codec {
  readonly state = new PadState();
  readonly isBluetooth: boolean;
  /** It says nothing before these. */
  readonly featureReports: Codec['featureReports'];
  owesChange = false;
  readonly #now: () => number;
  #onMotion: MotionListener | null = null;
  #levels = MOTORS_OFF;
  #player: number | null = 1;
  #owesLights = false;
  #isHeard = false;
  #address = '';
  #batteryByte = -1;

  constructor({ isBluetooth, now }: CodecOptions) {
    this.isBluetooth = isBluetooth;
    this.#now = now;
    this.featureReports = isBluetooth
      ? [[Feature.START_ON_BLUETOOTH, 5, [0x42, 0x03]]]
      : [
          [Feature.ADDRESS, 17],
          [Feature.HOST_ADDRESS, 8],
        ];
  }

  get hasOutput(): boolean {
    return this.owesChange || this.#owesLights;
  }

  takeFeature(report: Uint8Array): void {
    if (report[0] === Feature.ADDRESS && report.length >= 10)
      this.#address = addressAt(Uint8Array.from(report.subarray(4, 10)).reverse(), 0);
    // Some clones also need an output report before they speak.
    else this.#owesLights = true;
  }

  lengthOf(id: number): number {
    return id === REPORT ? LENGTH : 0;
  }

  decode(report: Uint8Array, length: number): boolean {
    if (report[0] !== REPORT || length !== LENGTH || report[1] === EMPTY) return false;
    const { state } = this;
    const bits = buttonsOf(uint24(report, Place.buttons));
    state.buttons = bits & BUTTON_BITS;
    for (let at = 0; at < 4; at++) state.axes[at] = report[Place.sticks + at]! * 257 - 32768;
    for (let side = 0; side < 2; side++) {
      // Some clones have a switch for a trigger.
      const pull = report[Place.triggers + side]! || ((bits >> (LEFT_TRIGGER_BIT + side)) & 1) * 255;
      state.axes[LEFT_TRIGGER + side] = pull * 257 - 32768;
    }
    this.#readBattery(report[Place.battery]!);
    if (this.#onMotion) this.#readMotion(report, this.#onMotion);
    // Its lights blink, whatever it is told, until its PS button has been pressed and it reports.
    this.#owesLights ||= !this.#isHeard;
    this.#isHeard = true;
    state.address = this.#address;
    return true;
  }

  want({ motors, player, motion }: Partial<Outputs>): void {
    if (motors) [this.#levels, this.owesChange] = [motors.levels, true];
    if (player !== undefined) [this.#player, this.#owesLights] = [player, true];
    if (motion !== undefined) this.#onMotion = motion;
  }

  nextOutput(): Uint8Array | null {
    if (!this.hasOutput) return null;
    this.owesChange = this.#owesLights = false;
    const { strongMagnitude, weakMagnitude } = this.#levels;
    // The weak motor is either on or off.
    const motors = [FOREVER, Number(weakMagnitude > 0), FOREVER, Math.round(strongMagnitude * 255)];
    const lights = playerLights(this.#player, 4) << 1 || NO_LIGHTS;
    const report = new Uint8Array(LENGTH);
    report.set([REPORT, 0x01, ...motors, 0, 0, 0, 0, lights, ...[1, 2, 3, 4].flatMap(() => STEADY_LIGHT)]);
    return report;
  }

  #readBattery(byte: number): void {
    if (byte === this.#batteryByte) return;
    this.#batteryByte = byte;
    const percent = PERCENTS[byte] ?? 100;
    this.state.battery =
      byte >= CHARGING
        ? { level: 'wired', percent: byte === CHARGED ? 100 : null, isCharging: byte !== CHARGED }
        : { level: levelAt(percent), percent, isCharging: false };
  }

  /** Its one gyroscope axis has no known scale, so SDL and Linux leave it out too. */
  #readMotion(report: Uint8Array, listener: MotionListener): void {
    const read = (axis: number): number => {
      const at = Place.motion + axis * 2;
      return ((((report[at]! << 8) | report[at + 1]!) - WEIGHTLESS) * STANDARD_GRAVITY) / ONE_G;
    };
    listener({
      gyroscope: null,
      accelerometer: { x: read(0), y: 0 - read(2), z: 0 - read(1) },
      timestamp: this.#now(),
    });
  }
}
