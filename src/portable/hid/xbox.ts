/** Xbox One and Series pads on Bluetooth. On USB they do not speak HID. */
import type { Battery } from '../vocabulary/battery.js';
import {
  buttonBits,
  type Codec,
  type CodecOptions,
  dpadBits,
  HidButton,
  LEFT_TRIGGER,
  type Outputs,
  PadState,
  uint16,
} from './codec.js';

const Report = { STATE: 1, HOME: 2, RUMBLE: 3, BATTERY: 4 } as const;

/** Later firmware and other models add to this. */
const FIRST_LENGTH = 16;

const firstButtonsOf = buttonBits([
  ...(['south', 'east', 'west', 'north', 'leftShoulder', 'rightShoulder'] as const),
  ...(['select', 'start', 'leftStick', 'rightStick'] as const),
]);

/** Later firmware has Android's order, with its gaps. */
const buttonsOf = buttonBits([
  ...(['south', 'east', null, 'west', 'north', null, 'leftShoulder', 'rightShoulder'] as const),
  ...([null, null, 'select', 'start', 'home', 'leftStick', 'rightStick'] as const),
]);

/** By the length of an Elite 2's report: where its paddles are, and the number of a profile that gives them other uses. */
const PADDLES: Partial<Record<number, readonly [paddles: number, profile: number]>> = {
  20: [19, 17],
  39: [17, 19],
  55: [33, 35],
};

const [ALL_MOTORS, TRIGGER_MOTORS] = [0x0f, 0x0c];
const HOME = 1 << HidButton.home;

/** A trigger has ten bits. */
export const triggerOf = (report: Uint8Array, at: number): number =>
  Math.round(((uint16(report, at) & 0x3ff) * 65535) / 1023) - 32768;

function batteryOf(flags: number): Battery {
  const isOnCable = (flags & 0x0c) === 0;
  const isCharging = (flags & 0x10) !== 0;
  const level = isOnCable || isCharging ? 'wired' : (['low', 'medium', 'full', 'full'] as const)[flags & 3]!;
  return { level, percent: null, isCharging };
}

export class Xbox implements Codec {
  readonly state = new PadState();
  readonly isBluetooth = true;
  readonly timesMotors = true;
  readonly featureReports = [];
  readonly #hasPaddles: boolean;
  readonly #hasShare: boolean;
  readonly #motorMask: number;
  #hasHomeReport = false;
  #motors: Outputs['motors'] | null = null;

  constructor({ extras, hasKernelDriver }: CodecOptions) {
    this.#hasPaddles = extras.includes('paddle1');
    this.#hasShare = extras.includes('misc1');
    this.#motorMask = hasKernelDriver ? TRIGGER_MOTORS : ALL_MOTORS;
  }

  get owesChange(): boolean {
    return this.#motors !== null;
  }

  get hasOutput(): boolean {
    return this.owesChange;
  }

  takeFeature(): void {}

  /** Windows, which pads reports, has these pads on XInput. */
  lengthOf(): number {
    return 0;
  }

  decode(report: Uint8Array, length: number): boolean {
    const { state } = this;
    if (report[0] === Report.STATE) return this.#readState(report, length);
    if (length !== 2) return false;
    if (report[0] === Report.BATTERY) state.battery = batteryOf(report[1]!);
    else if (report[0] === Report.HOME) {
      this.#hasHomeReport = true;
      state.buttons = (state.buttons & ~HOME) | (report[1]! & 1 ? HOME : 0);
    } else return false;
    return true;
  }

  want({ motors }: Partial<Outputs>): void {
    if (motors) this.#motors = motors;
  }

  /** The pad times the effect, in steps of 10 ms and with repeats, so it ends even if we are killed. */
  nextOutput(): Uint8Array | null {
    if (!this.#motors) return null;
    const { levels, duration } = this.#motors;
    this.#motors = null;
    const strengths = [levels.leftTrigger, levels.rightTrigger, levels.strongMagnitude, levels.weakMagnitude];
    const steps = Math.max(1, Math.ceil(Math.min(duration, 60_000) / 10));
    const plays = Math.ceil(steps / 255);
    const percents = strengths.map((level) => Math.round(level * 100));
    return Uint8Array.of(Report.RUMBLE, this.#motorMask, ...percents, Math.ceil(steps / plays), 0, plays - 1);
  }

  #readState(report: Uint8Array, length: number): boolean {
    const paddles = this.#hasPaddles ? PADDLES[length] : undefined;
    if (length < FIRST_LENGTH) return false;
    const { state } = this;
    let buttons = (length === FIRST_LENGTH ? firstButtonsOf : buttonsOf)(uint16(report, 14));
    if (this.#hasHomeReport) buttons = (buttons & ~HOME) | (state.buttons & HOME);
    if (length > FIRST_LENGTH && report[16]! & 1)
      buttons |= 1 << (this.#hasShare ? HidButton.firstExtra : HidButton.select);
    if (paddles && report[paddles[1]] === 0) buttons |= (report[paddles[0]]! & 0xf) << HidButton.firstExtra;
    state.buttons = buttons | dpadBits(report[13]! - 1);
    for (let at = 0; at < 4; at++) state.axes[at] = uint16(report, 1 + at * 2) - 32768;
    for (let side = 0; side < 2; side++) state.axes[LEFT_TRIGGER + side] = triggerOf(report, 9 + side * 2);
    return true;
  }
}
