/** Each binding becomes a reader, which leaves its result in a shared object so that reading allocates nothing. */
import {
  AXES,
  Axis,
  type AxisName,
  Button,
  type ButtonName,
  isAxisName,
  type StandardAxisName,
} from '../vocabulary/controls.js';
import type { Aim } from './aim.js';
import type { Source } from './bindings.js';
import { type KeyboardMouse, type Way, WAYS } from './keyboard-mouse/keyboard-mouse.js';
import { Dpad, type DpadRules } from './dpad.js';
import type { ActionSpec } from './options.js';
import type { PadView } from './pad-source.js';
import type { Reader } from './reading.js';

function stickReader(pad: PadView, firstAxis: number, spec: ActionSpec): Reader {
  return withDeadZone((into) => {
    into.x = pad.axes[firstAxis]!;
    into.y = pad.axes[firstAxis + 1]!;
  }, spec);
}

function axesReader(pad: PadView, { x, y }: Record<'x' | 'y', AxisName>, spec: ActionSpec): Reader {
  return withDeadZone((into) => {
    into.x = pad.isNeutral ? 0 : positionOf(pad, x);
    into.y = pad.isNeutral ? 0 : positionOf(pad, y);
  }, spec);
}

function withDeadZone(read: Reader, { deadZone, deadZoneShape }: ActionSpec): Reader {
  return (into) => {
    read(into);
    let { x, y } = into;
    if (deadZoneShape === 'axial') {
      x = (Math.sign(x) * Math.max(0, Math.abs(x) - deadZone)) / (1 - deadZone);
      y = (Math.sign(y) * Math.max(0, Math.abs(y) - deadZone)) / (1 - deadZone);
    }
    const length = Math.sqrt(x * x + y * y);
    const value = Math.min(1, deadZoneShape === 'axial' ? length : Math.max(0, length - deadZone) / (1 - deadZone));
    into.value = value;
    into.x = value === 0 ? 0 : (x / length) * value + 0;
    into.y = value === 0 ? 0 : (y / length) * value + 0;
  };
}

/** A binding may have been saved when the control was an extra one. */
const nameNow = ({ device }: PadView, name: ButtonName | AxisName): ButtonName | AxisName =>
  device.details?.formerNames?.[name] ?? name;

/** From -1 to 1, also for an extra axis that has become a trigger. */
function positionOf(pad: PadView, extra: AxisName): number {
  const name = nameNow(pad, extra);
  const axis = pad.device.axisNames.indexOf(name as AxisName);
  if (axis !== -1 || name === extra) return axis === -1 ? 0 : pad.axes[axis]!;
  return pad.buttons[pad.device.buttonNames.indexOf(name as ButtonName)]! * 2 - 1;
}

/** An extra axis has no partner, so it reads as a stick that moves only sideways. */
function extraAxisReader(pad: PadView, name: AxisName, { deadZone }: ActionSpec): Reader {
  return (into) => {
    // A pedal's rest is an end, which must hold no action while its pad cannot be heard.
    const x = pad.isNeutral ? 0 : positionOf(pad, name);
    into.x = (Math.sign(x) * Math.max(0, Math.abs(x) - deadZone)) / (1 - deadZone) + 0;
  };
}

/** `side` is 1 or -1 for half of the axis, and 0 for all of it. */
function axisReader(pad: PadView, name: AxisName, side: number, spec: ActionSpec): Reader {
  const axis = AXES.indexOf(name as StandardAxisName);
  const readStick = axis === -1 ? extraAxisReader(pad, name, spec) : stickReader(pad, axis & ~1, spec);
  const isVertical = axis % 2 === 1;
  return (into) => {
    readStick(into);
    const position = isVertical ? into.y : into.x;
    const counted = position * side < 0 ? 0 : position;
    into.value = side === 0 ? counted : Math.abs(counted);
    into.x = isVertical ? 0 : counted;
    into.y = isVertical ? counted : 0;
  };
}

function buttonReader(pad: PadView, dpad: Dpad, name: ButtonName, spec: ActionSpec): Reader {
  const isTrigger = name === 'leftTrigger' || name === 'rightTrigger';
  const [low, high] = isTrigger ? spec.triggerRange : [0, 1];
  return (into) => {
    // Looked up each time, because a new mapping can move the extra buttons.
    const index = pad.device.buttonNames.indexOf(nameNow(pad, name) as ButtonName);
    const way = index - Button.dpadUp;
    const value = way >= 0 && way < 4 ? dpad.held[way]! : index === -1 ? 0 : pad.buttons[index]!;
    into.value = Math.min(1, Math.max(0, (value - low) / (high - low)));
    into.x = into.y = 0;
  };
}

/** From 0 at its rest to 1 at the other end. The pad's own word on the rest counts first, since calibration can turn a pedal round. */
function pedalReader(
  pad: PadView,
  name: AxisName,
  savedRest: number,
  { triggerRange: [low, high] }: ActionSpec,
): Reader {
  // Until a pad has reported, an axis whose rest is not known reads 0, which would be half way down.
  let isKnown = false;
  return (into) => {
    const position = positionOf(pad, name);
    const rest = pad.device.rests?.[pad.device.axisNames.indexOf(name)] || savedRest;
    isKnown = !pad.isNeutral && (isKnown || position !== 0);
    into.value = isKnown ? Math.min(1, Math.max(0, ((1 - position * rest) / 2 - low) / (high - low))) : 0;
    into.x = into.y = 0;
  };
}

function pairReader(negative: Reader, positive: Reader): Reader {
  return (into) => {
    negative(into);
    const against = into.value;
    positive(into);
    into.x = into.value -= against;
    into.y = 0;
  };
}

function dpadReader({ held }: Dpad): Reader {
  return (into) => {
    const x = held[3]! - held[2]!;
    const y = held[1]! - held[0]!;
    const scale = x !== 0 && y !== 0 ? Math.SQRT1_2 : 1;
    into.x = x * scale;
    into.y = y * scale;
    into.value = x !== 0 || y !== 0 ? 1 : 0;
  };
}

/** A chord is as strong as its weakest member. */
function chordReader(members: readonly Reader[]): Reader {
  return (into) => {
    let weakest = 1;
    for (let at = 0; at < members.length; at++) {
      members[at]!(into);
      weakest = Math.min(weakest, into.value);
    }
    into.value = weakest;
    into.x = into.y = 0;
  };
}

function heldReader<Name>(held: ReadonlySet<Name>, name: Name): Reader {
  return (into) => {
    into.value = held.has(name) ? 1 : 0;
    into.x = into.y = 0;
  };
}

function keyReader({ keys, presumedKeys }: KeyboardMouse, code: string): Reader {
  const read = heldReader(keys, code);
  return (into) => {
    read(into);
    into.isPresumed ||= presumedKeys.has(code);
  };
}

function keysReader(
  { keys, presumedKeys, opposites }: KeyboardMouse,
  codes: Readonly<Record<Way, string>>,
  rules: DpadRules,
): Reader {
  opposites.add(`${codes.up} ${codes.down}`).add(`${codes.left} ${codes.right}`);
  const cross = new Dpad(rules);
  const read = dpadReader(cross);
  return (into) => {
    let isAnySure = false;
    for (let way = 0; way < 4; way++) {
      const code = codes[WAYS[way]!];
      cross.setWay(way, keys.has(code));
      isAnySure ||= keys.has(code) && !presumedKeys.has(code);
    }
    into.isPresumed = !isAnySure;
    cross.resolve();
    read(into);
  };
}

/** Not limited to 1, since a flick of the mouse means more than a stick can. */
function movementReader(keyboardMouse: KeyboardMouse, { mouseRange }: ActionSpec): Reader {
  return (into) => {
    into.x = keyboardMouse.x / mouseRange;
    into.y = keyboardMouse.y / mouseRange;
    into.value = Math.sqrt(into.x * into.x + into.y * into.y);
  };
}

function aimReader(aim: Aim, pad: PadView): Reader {
  return (into) => {
    into.x = pad.isNeutral ? 0 : aim.x;
    into.y = pad.isNeutral ? 0 : aim.y;
    into.value = Math.sqrt(into.x * into.x + into.y * into.y);
  };
}

/** It reads where a whole axis rests, if that is not in the middle. */
export function restReader(source: Source, { device: { axisNames, rests } }: PadView): Reader {
  return (into) => {
    into.value = into.x = rests?.[axisNames.indexOf(source as AxisName)] ?? 0;
    into.y = 0;
  };
}

const NOTHING = heldReader(new Set(), null);

/** What one player's binding may read. */
export interface Devices {
  readonly pad: PadView | null;
  readonly dpad: Dpad;
  readonly keyboardMouse: KeyboardMouse | null;
  readonly aim: Aim | null;
}

export function readerOf(binding: Source, devices: Devices, spec: ActionSpec): Reader {
  const { pad, dpad, keyboardMouse } = devices;
  if (typeof binding === 'string') return pad ? padReader(binding, pad, dpad, spec) : NOTHING;
  if ('chord' in binding) return chordReader(binding.chord.map((member) => readerOf(member, devices, spec)));
  if ('stick' in binding)
    return pad ? stickReader(pad, binding.stick === 'left' ? Axis.leftX : Axis.rightX, spec) : NOTHING;
  if ('pair' in binding)
    return pairReader(readerOf(binding.pair[0], devices, spec), readerOf(binding.pair[1], devices, spec));
  if ('axes' in binding) return pad ? axesReader(pad, binding.axes, spec) : NOTHING;
  if ('pedal' in binding) return pad ? pedalReader(pad, binding.pedal, binding.rest ?? -1, spec) : NOTHING;
  if ('gyro' in binding) return pad && devices.aim ? aimReader(devices.aim, pad) : NOTHING;
  if (!keyboardMouse) return NOTHING;
  if ('key' in binding) return keyReader(keyboardMouse, binding.key);
  if ('keys' in binding) return keysReader(keyboardMouse, binding.keys, dpad.rules);
  if ('wheel' in binding) return heldReader(keyboardMouse.wheel, binding.wheel);
  return binding.mouse === 'move'
    ? movementReader(keyboardMouse, spec)
    : heldReader(keyboardMouse.buttons, binding.mouse);
}

function padReader(binding: Source & string, pad: PadView, dpad: Dpad, spec: ActionSpec): Reader {
  if (binding === 'dpad') return dpadReader(dpad);
  if (isAxisName(binding)) return axisReader(pad, binding, 0, spec);
  if (!/[+-]$/.test(binding)) return buttonReader(pad, dpad, binding as ButtonName, spec);
  return axisReader(pad, binding.slice(0, -1) as AxisName, binding.endsWith('+') ? 1 : -1, spec);
}
