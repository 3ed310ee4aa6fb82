/** The calibration in a Switch pad's flash memory: the factory's, and over it what the player set on a console. */
import { STANDARD_GRAVITY, type TimedSample } from '../vocabulary/motion.js';
import { int16, uint16, uint24 } from './codec.js';

/** Each an address and a length, in the order in which they count. */
export const FLASH_AREAS = {
  factorySticks: [0x603d, 18],
  playerSticks: [0x8010, 22],
  factoryMotion: [0x6020, 24],
  playerMotion: [0x8026, 26],
} as const;

/** What the player has set comes after these two bytes. */
const IS_SET = 0xa1b2;
const ERASED = 0xfff;

/** A stick's position, and each pair of its calibration, is two numbers of 12 bits. */
export const twelveBits = (bytes: Uint8Array, at: number, axis: number): number =>
  (uint24(bytes, at) >> (axis * 12)) & 0xfff;

interface Range {
  readonly center: number;
  readonly below: number;
  readonly above: number;
}

const USUAL_RANGE: Range = { center: 2048, below: 1500, above: 1500 };

/** The readings for 4 g and for 936 degrees a second. */
const [USUAL_GRAVITY, USUAL_RATE] = [16_384, 13_371];
const [GRAVITY_UNIT, RATE_UNIT] = [4 * STANDARD_GRAVITY, (936 * Math.PI) / 180];

export class SwitchCalibration {
  readonly #ranges = [USUAL_RANGE, USUAL_RANGE, USUAL_RANGE, USUAL_RANGE];
  #gravitySpans = [USUAL_GRAVITY, USUAL_GRAVITY, USUAL_GRAVITY];
  #rateSpans = [USUAL_RATE, USUAL_RATE, USUAL_RATE];
  #rateBiases = [0, 0, 0];

  take(address: number, bytes: Uint8Array): void {
    const isSet = (at: number): boolean => uint16(bytes, at) === IS_SET;
    for (const stick of [0, 1]) {
      if (address === FLASH_AREAS.factorySticks[0]) this.#takeStick(stick, bytes, stick * 9);
      if (address === FLASH_AREAS.playerSticks[0] && isSet(stick * 11)) this.#takeStick(stick, bytes, stick * 11 + 2);
    }
    if (address === FLASH_AREAS.factoryMotion[0]) this.#takeMotion(bytes, 0);
    if (address === FLASH_AREAS.playerMotion[0] && isSet(0)) this.#takeMotion(bytes, 2);
  }

  /** From -32768 to 32767. The pad counts upward, and we downward. */
  position(axis: number, reading: number, sign: number): number {
    const { center, below, above } = this.#ranges[axis]!;
    const offset = ((reading - center) / (reading < center ? below : above)) * (axis & 1 ? -sign : sign);
    return Math.max(-32768, Math.min(32767, Math.round(offset * 32768)));
  }

  /** The pad has X pointing away from the player, Y left and Z up. */
  sample(report: Uint8Array, at: number, timestamp: number, isUpsideDown: boolean): TimedSample {
    const sign = isUpsideDown ? -1 : 1;
    const gravity = (axis: number): number => (int16(report, at + axis * 2) * GRAVITY_UNIT) / this.#gravitySpans[axis]!;
    const rate = (axis: number): number =>
      ((int16(report, at + 6 + axis * 2) - this.#rateBiases[axis]!) * RATE_UNIT) / this.#rateSpans[axis]!;
    return {
      gyroscope: { x: 0 - sign * rate(1), y: sign * rate(2) + 0, z: 0 - rate(0) },
      accelerometer: { x: 0 - sign * gravity(1), y: sign * gravity(2) + 0, z: 0 - gravity(0) },
      timestamp,
    };
  }

  /** The two sticks list their three pairs in different orders. */
  #takeStick(stick: number, bytes: Uint8Array, start: number): void {
    for (const axis of [0, 1]) {
      const places = stick === 0 ? [3, 6, 0] : [0, 3, 6];
      const [center = 0, below = 0, above = 0] = places.map((at) => twelveBits(bytes, start + at, axis));
      if ([center, below, above].every((value) => value > 0 && value < ERASED))
        this.#ranges[stick * 2 + axis] = { center, below, above };
    }
  }

  #takeMotion(bytes: Uint8Array, start: number): void {
    const three = (group: number): number[] => [0, 1, 2].map((axis) => int16(bytes, start + group * 6 + axis * 2));
    const spans = (group: number): number[] => three(group + 1).map((top, axis) => top - three(group)[axis]!);
    const isNear = (values: number[], usual: number): boolean => values.every((it) => Math.abs(it / usual - 1) < 0.5);
    if (isNear(spans(0), USUAL_GRAVITY) && isNear(spans(2), USUAL_RATE))
      [this.#gravitySpans, this.#rateSpans, this.#rateBiases] = [spans(0), spans(2), three(2)];
  }
}
