/** A browser's own pads, as snapshots that stay the same object until they change, and the events between two of them. */
import type { PadEvents } from '../core/events.js';
import { isPressed, namesOfNative } from '../vocabulary/controls.js';
import type { Gamepad, NarrowableGamepad } from '../web/gamepad.js';

export type Snapshots = readonly (NarrowableGamepad | null)[];

export type Emit = <Type extends keyof PadEvents>(type: Type, event: PadEvents[Type][0]) => void;

interface NativeScope {
  readonly navigator?: { getGamepads?(): Snapshots };
}

function isUnchanged(copy: Gamepad, pad: Gamepad): boolean {
  return (
    copy.id === pad.id &&
    pad.axes.every((value, at) => value === copy.axes[at]) &&
    pad.buttons.every(({ value }, at) => value === copy.buttons[at]?.value)
  );
}

/** Chromium makes a new object at each call, and Firefox changes one in place. */
function copyOf(pad: Gamepad): NarrowableGamepad {
  const {
    id,
    index,
    connected,
    mapping,
    timestamp,
    vibrationActuator = null,
    hapticActuators = [],
    touches = [],
  } = pad;
  const buttons = pad.buttons.map(({ pressed, touched, value }) => ({ pressed, touched, value }));
  const copy = { id, index, connected, mapping, timestamp, vibrationActuator, hapticActuators, touches };
  return Object.freeze({ ...copy, axes: [...pad.axes], buttons }) as unknown as NarrowableGamepad;
}

export function readNativePads(before: Snapshots): Snapshots {
  return Array.from((globalThis as NativeScope).navigator?.getGamepads?.() ?? [], (pad, index) => {
    const copy = before[index];
    return pad ? (copy && isUnchanged(copy, pad) ? copy : copyOf(pad)) : null;
  });
}

/** `after` is null for a pad that has gone, whose controls are released. */
function emitInput(before: NarrowableGamepad | null, after: NarrowableGamepad | null, emit: Emit): void {
  const gamepad = (after ?? before)!;
  const { buttonNames, axisNames } = namesOfNative(gamepad.buttons.length, gamepad.axes.length);
  const { timestamp } = gamepad;
  buttonNames.forEach((name, button) => {
    const [previous = 0, value = 0] = [before?.buttons[button]?.value, after?.buttons[button]?.value];
    const event = { gamepad, button, name, value, timestamp };
    if (value !== previous) emit('buttonchange', event);
    if (isPressed(value) !== isPressed(previous)) emit(isPressed(value) ? 'buttondown' : 'buttonup', event);
  });
  axisNames.forEach((name, axis) => {
    const value = after?.axes[axis] ?? 0;
    if (value !== (before?.axes[axis] ?? 0)) emit('axismove', { gamepad, axis, name, value, timestamp });
  });
}

export function emitDifferences(before: Snapshots, after: Snapshots, emit: Emit): void {
  for (let index = 0; index < Math.max(before.length, after.length); index++) {
    const [old = null, now = null] = [before[index], after[index]];
    if (old === now) continue;
    const stays = old?.id === now?.id;
    if (old && !stays) {
      emitInput(old, null, emit);
      emit('gamepaddisconnected', { gamepad: old });
    }
    if (now && !stays) emit('gamepadconnected', { gamepad: now });
    if (now) emitInput(stays ? old : null, now, emit);
  }
}
