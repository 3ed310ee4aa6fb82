import type { AxisName, ButtonName } from '../vocabulary/controls.js';
import type { BatteryLevel } from '../vocabulary/battery.js';
import type { GamepadWarning } from '../vocabulary/warning.js';
import type { NarrowableGamepad } from '../web/gamepad.js';

export interface GamepadConnectionEvent {
  /** Live: it shows the pad as it is now, which may be later than the event. */
  readonly gamepad: NarrowableGamepad;
}

export interface GamepadButtonEvent extends GamepadConnectionEvent {
  readonly button: number;
  readonly name: ButtonName;
  readonly value: number;
  readonly timestamp: number;
}

export interface GamepadAxisEvent extends GamepadConnectionEvent {
  readonly axis: number;
  readonly name: AxisName;
  readonly value: number;
  readonly timestamp: number;
}

export interface GamepadBatteryEvent extends GamepadConnectionEvent {
  readonly level: BatteryLevel | null;
}

export interface PadEvents {
  gamepadconnected: [event: GamepadConnectionEvent];
  gamepaddisconnected: [event: GamepadConnectionEvent];
  buttondown: [event: GamepadButtonEvent];
  buttonup: [event: GamepadButtonEvent];
  /** Every change of a button's value, so also a trigger's travel. */
  buttonchange: [event: GamepadButtonEvent];
  axismove: [event: GamepadAxisEvent];
  batterychange: [event: GamepadBatteryEvent];
}

export interface GamepadManagerEvents extends PadEvents {
  /** Without a listener, warnings go to `process.emitWarning`. */
  warning: [warning: GamepadWarning];
  /** Once, after `close()` has returned. */
  close: [];
}

export const INPUT_EVENTS = ['buttondown', 'buttonup', 'buttonchange', 'axismove'] as const;

export const PAD_EVENTS = ['gamepadconnected', 'gamepaddisconnected', ...INPUT_EVENTS, 'batterychange'] as const;
