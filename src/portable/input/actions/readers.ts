/** Each binding becomes a reader, which leaves its result in a shared object so that reading allocates nothing. */
import { type ControlName, NO_VALUE } from '../../core/device.js';
import type { Pad } from '../../core/pad.js';
import { Fusion } from '../../motion/fusion.js';
import { debug } from '../../util/debug.js';
import { quote } from '../../util/text.js';
import {
  AXES,
  type AxisName,
  Button,
  type ButtonName,
  isCertain,
  type RestSource,
  type StandardAxisName,
} from '../../vocabulary/controls.js';
import type { MotionFeed, TimedSample } from '../../vocabulary/motion.js';
import type { Source } from '../bindings/bindings.js';
import type { KeyboardMouse } from '../keyboard/keyboard-mouse.js';
import { Dpad, type DpadRules } from './dpad.js';
import type { ActionSpec } from './options.js';
import type { InputResponse } from './response.js';

/** How far a pad has turned to the right and downward, as the player sees it, in radians. Its sensors run until `stop()`. */
export class Aim {
  /** Between the last two updates. */
  x = 0;
  y = 0;
  readonly feed: MotionFeed;
  readonly stop: () => void;
  readonly #fusion = new Fusion();
  readonly #isIgnored: () => boolean;
  #pendingX = 0;
  #pendingY = 0;

  /** A turn that comes while `isIgnored` is dropped. */
  constructor(feed: MotionFeed, isIgnored: () => boolean) {
    this.#isIgnored = isIgnored;
    this.feed = feed;
    this.stop = feed.listen((sample) => this.#add(sample));
  }

  latch(): void {
    this.feed.pull();
    this.x = this.#pendingX;
    this.y = this.#pendingY;
    this.#pendingX = this.#pendingY = 0;
  }

  #add(sample: TimedSample): void {
    this.#fusion.add(sample);
    if (this.#isIgnored()) return;
    const { step, up } = this.#fusion;
    // The level axis that points right: the pad's own, or on its side the one across the way that it points.
    const onSide = Math.abs(up.x);
    const rightX = 1 - up.x * up.x + onSide * up.y;
    const rightY = -up.x * up.y - onSide * up.x;
    const rightZ = -up.x * up.z;
    const length = Math.sqrt(rightX * rightX + rightY * rightY + rightZ * rightZ) || 1;
    this.#pendingX -= step.x * up.x + step.y * up.y + step.z * up.z;
    this.#pendingY -= (step.x * rightX + step.y * rightY + step.z * rightZ) / length;
  }
}

export class Reading {
  x = 0;
  y = 0;
  /** Signed for a whole axis; otherwise from 0 to 1. */
  value = 0;
  /** It comes from a terminal's key that may have been released already. Only keys' readers set it, so clear it before reading. */
  isPresumed = false;
  /** For the reader: the change that is being read is not one that the player made. */
  isInterrupted = false;
}

export type Reader = (into: Reading) => void;

/** What one player's binding may read. Readers are made anew whenever the pad's controls change their places. */
export interface Devices {
  readonly pad: Pad | null;
  readonly dpad: Dpad;
  readonly keyboardMouse: KeyboardMouse | null;
  readonly aim: Aim | null;
  /** In place of the action's. */
  readonly deadZone: number;
}

/** What a reader needs of its action. */
export interface Action {
  readonly spec: ActionSpec;
  readonly isDown: boolean;
}

export const NOTHING: Reader = (into) => void (into.x = into.y = into.value = 0);

/** Puts an axis's position, or `NO_VALUE`, in `x`. An extra axis of a saved binding may have become a trigger. */
function positionReader(pad: Pad, name: ControlName): Reader {
  const axis = pad.device.axisNames.indexOf(name as AxisName);
  if (axis !== -1) return (into) => void (into.x = pad.positions[axis]!);
  const button = pad.device.buttonNames.indexOf(name as ButtonName);
  return (into) => void (into.x = button === -1 || pad.isNeutral ? NO_VALUE : pad.buttons[button]! * 2 - 1);
}

function stickReader(pad: Pad, x: AxisName, y: AxisName | null, spec: ActionSpec): Reader {
  const [readX, readY] = [positionReader(pad, x), y ? positionReader(pad, y) : NOTHING];
  return withDeadZone((into) => {
    readY(into);
    const down = into.x || 0;
    readX(into);
    into.x ||= 0;
    into.y = down;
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

/** An extra axis has no partner, so it reads as a stick that moves only sideways. */
function axisReader(pad: Pad, name: AxisName, side: number, spec: ActionSpec): Reader {
  const axis = AXES.indexOf(name as StandardAxisName);
  const [x = name, y = null] = axis === -1 ? [] : AXES.slice(axis & ~1);
  const readStick = stickReader(pad, x, y, spec);
  const isVertical = name === y;
  return (into) => {
    readStick(into);
    const position = isVertical ? into.y : into.x;
    const counted = position * side < 0 ? 0 : position;
    into.value = side === 0 ? counted : Math.abs(counted);
    into.x = isVertical ? 0 : counted;
    into.y = isVertical ? counted : 0;
  };
}

function buttonReader(pad: Pad, dpad: Dpad, name: ButtonName, spec: ActionSpec): Reader {
  const [low, high] = name === 'leftTrigger' || name === 'rightTrigger' ? spec.triggerRange : [0, 1];
  const index = pad.device.buttonNames.indexOf(name);
  const way = index - Button.dpadUp;
  return (into) => {
    const value = way >= 0 && way < 4 ? dpad.held[way]! : (pad.buttons[index] ?? 0);
    into.value = Math.min(1, Math.max(0, (value - low) / (high - low)));
    into.x = into.y = 0;
  };
}

/** Where the pad says that an axis rests, and how it knows. */
export function restOf({ device }: Pad, name: AxisName): { rest: number; source: RestSource } {
  const index = device.axisNames.indexOf(name);
  return { rest: device.rests[index] ?? 0, source: device.details.restSources[index - AXES.length] ?? 'unknown' };
}

/** From 0 at its rest to 1 at the other end. What the pad knows of the rest counts first, then the binding, and last a guess. */
function pedalReader(pad: Pad, name: AxisName, given: number | undefined, spec: ActionSpec): Reader {
  const [own, [low, high]] = [restOf(pad, name), spec.triggerRange];
  const rest = (isCertain(own.source) && own.rest) || given || own.rest || -1;
  const read = positionReader(pad, name);
  return (into) => {
    read(into);
    into.value = Math.min(1, Math.max(0, ((1 - into.x * rest) / 2 - low) / (high - low))) || 0;
    into.x = into.y = 0;
  };
}

/** Whether to let go of the control could look like a press, because nothing says which way it runs. */
function hasGuessedDirection(source: Source, pad: Pad): boolean {
  const isGuessed = (name: AxisName): boolean => restOf(pad, name).source === 'position';
  if (source.type === 'stick') return isGuessed(source.x) || isGuessed(source.y);
  if (source.type === 'pedal') return source.rest === undefined && isGuessed(source.name);
  if (source.type !== 'axis') return false;
  // A pedal's whole axis, and the half of it where it rests, read 1 once it is let go.
  const { rest } = restOf(pad, source.name);
  return isGuessed(source.name) || (rest !== 0 && source.side !== -rest);
}

/** For a part of a dead-man action's chord or pair: it reads nothing from an interruption until it has been let go. */
function onceFresh(read: Reader, { spec, isDown }: Action): Reader {
  let isStale = !isDown;
  return (into) => {
    read(into);
    isStale = (isStale || into.isInterrupted) && into.value >= spec.releaseAt;
    if (isStale) NOTHING(into);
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

function heldReader(held: ReadonlySet<string>, name: string): Reader {
  return (into) => {
    into.value = held.has(name) ? 1 : 0;
    into.x = into.y = 0;
  };
}

/** A terminal that reports no releases cannot tell a press from auto-repeat, so its keys hold no dead-man action. */
const isKeyDown = ({ keys, inferredKeys }: KeyboardMouse, code: string, spec: ActionSpec): boolean =>
  keys.has(code) && !(spec.deadMan && inferredKeys.has(code));

function keyReader(keyboard: KeyboardMouse, code: string, spec: ActionSpec): Reader {
  return (into) => {
    into.value = isKeyDown(keyboard, code, spec) ? 1 : 0;
    into.x = into.y = 0;
    into.isPresumed ||= keyboard.presumedKeys.has(code);
  };
}

/** `codes` are up, down, left and right. */
function keysReader(keyboard: KeyboardMouse, codes: readonly string[], rules: DpadRules, spec: ActionSpec): Reader {
  keyboard.opposites.add(codes.slice(0, 2).join(' ')).add(codes.slice(2).join(' '));
  const cross = new Dpad(rules);
  const read = dpadReader(cross);
  return (into) => {
    let isAnySure = false;
    for (let way = 0; way < 4; way++) {
      const isDown = isKeyDown(keyboard, codes[way]!, spec);
      cross.setWay(way, isDown);
      isAnySure ||= isDown && !keyboard.presumedKeys.has(codes[way]!);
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

function aimReader(aim: Aim, pad: Pad): Reader {
  return (into) => {
    into.x = pad.isNeutral ? 0 : aim.x;
    into.y = pad.isNeutral ? 0 : aim.y;
    into.value = Math.sqrt(into.x * into.x + into.y * into.y);
  };
}

export function readerOf(source: Source, devices: Devices, action: Action): Reader {
  const { pad, dpad, keyboardMouse, aim, deadZone } = devices;
  const spec = { ...action.spec, deadZone };
  if (pad && spec.deadMan && hasGuessedDirection(source, pad)) {
    debug(`the dead-man action ${quote(spec.name)} ignores an axis whose direction is a guess; give the pedal a rest`);
    return NOTHING;
  }
  switch (source.type) {
    case 'chord':
    case 'pair': {
      const all = source.parts.map((part) => readerOf(part, devices, action));
      const parts = spec.deadMan ? all.map((read) => onceFresh(read, action)) : all;
      return source.type === 'chord' ? chordReader(parts) : pairReader(parts[0]!, parts[1]!);
    }
    case 'button':
      return pad ? buttonReader(pad, dpad, source.name as ButtonName, spec) : NOTHING;
    case 'axis':
      return pad ? axisReader(pad, source.name, source.side, spec) : NOTHING;
    case 'pedal':
      return pad ? pedalReader(pad, source.name, source.rest, spec) : NOTHING;
    case 'stick':
      return pad ? stickReader(pad, source.x, source.y, spec) : NOTHING;
    case 'dpad':
      return pad ? dpadReader(dpad) : NOTHING;
    case 'gyro':
      return pad && aim ? aimReader(aim, pad) : NOTHING;
    case 'key':
      return keyboardMouse ? keyReader(keyboardMouse, source.name, spec) : NOTHING;
    case 'keys':
      return keyboardMouse
        ? keysReader(
            keyboardMouse,
            source.parts.map(({ name }) => name),
            dpad.rules,
            spec,
          )
        : NOTHING;
    case 'move':
      return keyboardMouse ? movementReader(keyboardMouse, spec) : NOTHING;
    default:
      return keyboardMouse
        ? heldReader(keyboardMouse[source.type === 'wheel' ? 'wheel' : 'buttons'], source.name)
        : NOTHING;
  }
}

const signOf = (way: 'x' | 'y', all: readonly InputResponse[]): number =>
  all.reduce((sign, { invert }) => (invert === true || invert === 'both' || invert === way ? -sign : sign), 1);

/** `isSigned` is for an axis, whose value has a direction. `limit` is the most that the value may reach. */
export function responding(read: Reader, all: readonly InputResponse[], isSigned: boolean, limit: number): Reader {
  const [signX, signY] = [signOf('x', all), signOf('y', all)];
  const curve = all.reduce((product, it) => product * (it.curve ?? 1), 1);
  const sensitivity = all.reduce((product, it) => product * (it.sensitivity ?? 1), 1);
  if (signX + signY === 2 && curve === 1 && sensitivity === 1) return read;
  return (into) => {
    read(into);
    const length = Math.abs(into.value);
    if (length === 0) return;
    const scale = Math.min(limit, length ** curve * sensitivity) / length;
    into.value = into.value * scale * (isSigned ? (into.y === 0 ? signX : signY) : 1) + 0;
    into.x = into.x * scale * signX + 0;
    into.y = into.y * scale * signY + 0;
  };
}
