/**
 * The codes that Linux's generic driver gives a pad's controls. With them, what the mapping engine knows of codes, and the
 * entries that name them, serve on every system.
 */
import { Abs, type ControlCodes, Key, NO_CODE } from '../../vocabulary/evdev-codes.js';
import { type Control, type Controls, Desktop, Page } from './controls.js';

const BUTTONS_IN_A_BLOCK = 16;
const HATS = 4;

const KEYS: Partial<Record<number, Partial<Record<number, number>>>> = {
  [Page.DESKTOP]: { 0x3d: Key.START, 0x3e: Key.SELECT, 0x85: Key.MENU },
  [Page.CONSUMER]: { 0x40: Key.MENU, 0xb2: Key.RECORD, 0x223: Key.HOMEPAGE, 0x224: Key.BACK },
};

const SIMULATION_AXES: Partial<Record<number, number>> = {
  ...{ 0xba: Abs.RUDDER, 0xbb: Abs.THROTTLE },
  ...{ 0xc4: Abs.GAS, 0xc5: Abs.BRAKE, 0xc8: Abs.WHEEL },
};

function keyOf({ page, usage, isConstant }: Control, isGamepad: boolean): number {
  if (isConstant) return NO_CODE;
  if (page !== Page.BUTTON) return KEYS[page]?.[usage] ?? NO_CODE;
  if (usage > BUTTONS_IN_A_BLOCK) return Key.HAPPY1 + usage - 1 - BUTTONS_IN_A_BLOCK;
  return (isGamepad ? Key.SOUTH : Key.JOYSTICK) + usage - 1;
}

function absOf({ page, usage, isConstant }: Control): number {
  if (isConstant) return NO_CODE;
  if (page === Page.SIMULATION) return SIMULATION_AXES[usage] ?? NO_CODE;
  return usage >= Desktop.X && usage <= Desktop.WHEEL ? usage - Desktop.X : NO_CODE;
}

/** Cheap pads declare several fields for one of a stick's axes, of which the last in the first report counts. */
function isSpare(own: Control, all: readonly Control[]): boolean {
  const counts = (other: Control): boolean =>
    other.reportId < own.reportId || (other.reportId === own.reportId && other.offset > own.offset);
  return absOf(own) <= Abs.RZ && all.some((other) => absOf(other) === absOf(own) && counts(other));
}

/** `application` is the usage of the pad's collection. */
export function linuxCodesOf({ button, axis, hat }: Controls, application: number): ControlCodes {
  return {
    button: button.map((control) => keyOf(control, application === Desktop.GAMEPAD)),
    axis: axis.map((control) => (isSpare(control, axis) ? NO_CODE : absOf(control))),
    hat: hat.map((_, at) => (at < HATS ? Abs.HAT0X + at * 2 : NO_CODE)),
  };
}
