/** What the DualShock 4 and the DualSense have in common. */
import { type Battery, levelAt } from '../vocabulary/battery.js';
import type { Touch } from '../vocabulary/hardware.js';
import { STANDARD_GRAVITY, type TimedSample } from '../vocabulary/motion.js';
import { buttonBits, dpadBits, int16, LEFT_TRIGGER, type PadState, uint24, uint32 } from './codec.js';

export const [SIMPLE_LENGTH, USB_LENGTH, BLUETOOTH_LENGTH] = [10, 64, 78];

/** The id of the report on USB, and of the simple one on Bluetooth. */
export const STATE = 0x01;

export function lengthOf(id: number, bluetoothId: number, isBluetooth: boolean): number {
  if (id === STATE) return isBluetooth ? SIMPLE_LENGTH : USB_LENGTH;
  return id === bluetoothId ? BLUETOOTH_LENGTH : 0;
}

/** The Bluetooth header that a checksum also covers. */
export const Direction = { INPUT: 0xa1, OUTPUT: 0xa2, FEATURE: 0xa3 } as const;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** The CRC-32 of all but the last four bytes. */
function checksum(direction: number, report: Uint8Array, length: number): number {
  let crc = CRC_TABLE[~direction & 0xff]! ^ 0x00ffffff;
  for (let at = 0; at < length - 4; at++) crc = CRC_TABLE[(crc ^ report[at]!) & 0xff]! ^ (crc >>> 8);
  return ~crc;
}

export function isIntact(direction: number, report: Uint8Array, length: number): boolean {
  return checksum(direction, report, length) === (uint32(report, length - 4) | 0);
}

/** Some clones put a constant, or nothing at all, in place of the checksum. Once a pad has sent a right one, wrong ones are refused. */
export class InputChecksums {
  #hasBeenRight = false;
  #hasBeenWrong = false;

  /** A genuine pad's first report may be corrupt, so wrong checksums are accepted only from the second in a row. */
  accept(report: Uint8Array, length: number): boolean {
    // A longer report has its checksum at its end, or where the usual one has.
    if (
      isIntact(Direction.INPUT, report, length) ||
      (length > BLUETOOTH_LENGTH && isIntact(Direction.INPUT, report, BLUETOOTH_LENGTH))
    )
      return (this.#hasBeenRight = true);
    const isClone = this.#hasBeenWrong && !this.#hasBeenRight;
    this.#hasBeenWrong = true;
    return isClone;
  }
}

const SILENCE_BEFORE_PROBE = 500;

/** Where a system keeps a pad that has left Bluetooth until a write fails, this says when to write. */
export class Probe {
  isDue = false;
  #silenceAtLast = 0;

  noteSilence(duration: number): void {
    if (duration < this.#silenceAtLast) this.#silenceAtLast = 0;
    if (duration - this.#silenceAtLast >= SILENCE_BEFORE_PROBE) [this.isDue, this.#silenceAtLast] = [true, duration];
  }

  /** It has no checksum, so a pad that is there passes over it. */
  take(...header: number[]): Uint8Array | null {
    if (!this.isDue) return null;
    this.isDue = false;
    const report = new Uint8Array(BLUETOOTH_LENGTH);
    report.set(header);
    return report;
  }
}

export function seal(report: Uint8Array): Uint8Array {
  new DataView(report.buffer).setInt32(report.length - 4, checksum(Direction.OUTPUT, report, report.length), true);
  return report;
}

/** After the hat's four bits. The last six are the touchpad, mute, a gap, and the Edge's function buttons and paddles. */
const buttonsOf = buttonBits([
  ...(['west', 'south', 'east', 'north', 'leftShoulder', 'rightShoulder', null, null] as const),
  ...(['select', 'start', 'leftStick', 'rightStick', 'home', 15, 16, null, 17, 18, 19, 20] as const),
]);

/** Of the three bytes of buttons, in a report whose last six bits are a counter. */
const WITHOUT_COUNTER = 0x03ffff;

export function readControls(
  state: PadState,
  report: Uint8Array,
  sticks: number,
  triggers: number,
  bits: number,
): void {
  state.buttons = dpadBits(bits & 0xf) | buttonsOf(bits >> 4);
  for (let at = 0; at < 4; at++) state.axes[at] = report[sticks + at]! * 257 - 32768;
  for (let side = 0; side < 2; side++) {
    // Some clones have a switch for a trigger.
    const pull = report[triggers + side]! || ((bits >> (10 + side)) & 1) * 255;
    state.axes[LEFT_TRIGGER + side] = pull * 257 - 32768;
  }
}

/** The report that either pad sends on Bluetooth until it is asked for more, and the start of a DualShock's others. */
export function readSimple(state: PadState, report: Uint8Array, body: number): void {
  readControls(state, report, body, body + 7, uint24(report, body + 4) & WITHOUT_COUNTER);
}

/** The pads count tenths, and the middle of the tenth is told, as Linux does. */
export function readBattery(state: PadState, tenths: number, status: 'draining' | 'charging' | 'full'): void {
  const percent = status === 'full' ? 100 : Math.min(100, tenths * 10 + 5);
  const level = status === 'draining' ? levelAt(percent) : 'wired';
  const before: Battery = state.battery;
  if (before.percent !== percent || before.level !== level || before.isCharging !== (status === 'charging'))
    state.battery = { level, percent, isCharging: status === 'charging' };
}

const LIFTED = 0x80;
const WIDTH = 1920;

/** Two fingers of four bytes each: a count of touches, and 12 bits for each of x and y. */
export class Fingers {
  readonly #height: number;
  readonly #words = Int32Array.of(LIFTED, LIFTED);
  readonly #ids = [0, 0];
  #nextId = 0;

  constructor(height: number) {
    this.#height = height;
  }

  read(state: PadState, report: Uint8Array, start: number): void {
    let hasChanged = false;
    for (let finger = 0; finger < 2; finger++) {
      const at = start + finger * 4;
      const word = report[at]! & LIFTED || uint32(report, at) | 0;
      if (word !== LIFTED && (word & 0xff) !== (this.#words[finger]! & 0xff)) this.#ids[finger] = this.#nextId++;
      hasChanged ||= word !== this.#words[finger];
      this.#words[finger] = word;
    }
    if (hasChanged) state.touches = [...this.#words].flatMap((word, finger) => this.#touch(word, finger));
  }

  #touch(word: number, finger: number): Touch | [] {
    const place = (value: number, size: number): number => Math.min(1, (value / (size - 1)) * 2 - 1);
    const [x, y] = [place((word >> 8) & 0xfff, WIDTH), place(word >>> 20, this.#height)];
    return word === LIFTED ? [] : { id: this.#ids[finger]!, surface: 0, x, y };
  }
}

/** For a count of the gyroscope and of the accelerometer. */
const [USUAL_RATE, USUAL_ACCELERATION] = [Math.PI / 180 / 16, STANDARD_GRAVITY / 8192];

const MAX_BIAS = 1024;

/** The factory's calibration of three rates and three accelerations. */
export class Calibration {
  #biases = [0, 0, 0, 0, 0, 0];
  #scales = [USUAL_RATE, USUAL_RATE, USUAL_RATE, USUAL_ACCELERATION, USUAL_ACCELERATION, USUAL_ACCELERATION];

  /** Keeps the defaults where the numbers make no sense, as some clones' do not. */
  take(report: Uint8Array): void {
    const word = (at: number): number => int16(report, 1 + at * 2);
    // Each axis has a reading for a turn either way. A DualShock without a cable lists all three positive ones first.
    const [step, toNegative] = word(4) > 0 ? [1, 3] : [2, 1];
    const turn = ((word(9) + word(10)) * Math.PI) / 180;
    const rates = [0, 1, 2].map((axis) => [
      word(axis),
      turn / (word(3 + axis * step) - word(3 + axis * step + toNegative)),
    ]);
    const accelerations = [11, 13, 15].map((at) => [
      (word(at) + word(at + 1)) / 2,
      (2 * STANDARD_GRAVITY) / (word(at) - word(at + 1)),
    ]);
    const axes = [...rates, ...accelerations] as [bias: number, scale: number][];
    const isSane = ([bias, scale]: [number, number], at: number): boolean =>
      Math.abs(bias) <= MAX_BIAS && Math.abs(scale / (at < 3 ? USUAL_RATE : USUAL_ACCELERATION) - 1) <= 0.5;
    if (axes.every(isSane)) [this.#biases, this.#scales] = [axes.map(([bias]) => bias), axes.map(([, scale]) => scale)];
  }

  sample(report: Uint8Array, start: number, timestamp: number): TimedSample {
    const read = (axis: number): number =>
      (int16(report, start + axis * 2) - this.#biases[axis]!) * this.#scales[axis]!;
    return {
      gyroscope: { x: read(0), y: read(1), z: read(2) },
      accelerometer: { x: read(3), y: read(4), z: read(5) },
      timestamp,
    };
  }
}
