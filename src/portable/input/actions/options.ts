import type { Manager } from '../../core/manager.js';
import { hubOf } from '../../globals/installation.js';
import {
  aBoolean,
  anInteger,
  anObject,
  aNumber,
  aString,
  checkOptions,
  invalid,
  isRecord,
  oneOf,
  satisfying,
} from '../../util/arguments.js';
import {
  ACTION_TYPES,
  type ActionType,
  type Binding,
  bindingList,
  controlList,
  type ParsedBinding,
  type Pressable,
  typeOf,
} from '../bindings/bindings.js';
import { KEYBOARD_MOUSE_OPTIONS, type KeyboardMouseOptions } from '../keyboard/sources.js';
import { type InputResponse, RESPONSE, responseOf } from './response.js';

/** Set for all actions, or for one. */
export interface Tuning {
  /** How far a stick moves before it counts. The rest of its travel is rescaled to start at 0. By default 0.15. */
  deadZone?: number;
  /** `radial` (the default) measures from the centre; `axial` treats each axis by itself. */
  deadZoneShape?: 'radial' | 'axial';
  /** The part of a trigger's travel that is rescaled to 0 to 1. */
  triggerRange?: readonly [number, number];
  /** The value at which the action becomes held. By default 0.5. */
  pressAt?: number;
  /** The value below which it is released again. By default four fifths of `pressAt`. */
  releaseAt?: number;
  /** How many ways `vector().direction` tells apart. By default 8. */
  directions?: 4 | 8;
  /** Milliseconds before `repeated()` first repeats, by default 400, and between repeats, by default 100. */
  repeatDelay?: number;
  repeatInterval?: number;
  /** The pixels of mouse movement between two updates that read as 1. By default 20. */
  mouseRange?: number;
}

export interface ActionOptions<Context extends string = string> extends Tuning, Omit<InputResponse, 'deadZone'> {
  bindings: readonly Binding[];
  /** It decides what `rebind` takes. By default the widest that its bindings are. */
  type?: ActionType;
  /** It is held only after a fresh press, and never by a control that was already down when input started or came back. */
  deadMan?: boolean;
  /** Only this player can trigger the action. */
  player?: number;
  /** It is pressed once its control has been held for this many milliseconds. */
  hold?: number;
  /** It is pressed at the last of this many quick taps. */
  taps?: number;
  /** It is pressed as its control is let go, if that is within 300 ms, and the press has not become a hold or part of a chord. */
  tap?: boolean;
  /** Once `setContexts` has been called, it counts only while that names this. */
  context?: Context;
}

export interface InputOptions<Action extends string, Context extends string = string>
  extends Tuning, KeyboardMouseOptions {
  actions: Record<Action, readonly Binding[] | ActionOptions<Context>>;
  /** By default the installed manager, or in a browser the native API. */
  manager?: Manager;
  /** With this many players, a pad joins at its first press. Without it, player n is the pad at index n. */
  players?: number;
  /** With `players`: the only controls that join. If it names no key or mouse button, any of those joins. */
  joinOn?: readonly Pressable[];
  /** With `players`: a pad that joins takes the seat of a player whose pad is lost, before an empty one and although seats are locked. */
  replaceLostPads?: boolean;
  /** The left stick also presses the d-pad, one direction at a time. */
  stickAsDpad?: boolean;
  /** Which of two opposite d-pad directions counts while both are held. By default `both`. */
  opposites?: 'both' | 'neither' | 'first' | 'last';
  /** A chord's last press does not also trigger the action of that button alone. */
  chordsFirst?: boolean;
}

export interface ActionSpec extends Required<Tuning> {
  readonly name: string;
  readonly bindings: ParsedBinding[];
  readonly type?: ActionType;
  readonly response: InputResponse;
  readonly deadMan?: boolean;
  readonly player: number | undefined;
  readonly hold: number;
  readonly taps: number;
  readonly tap?: boolean;
  readonly context?: string;
}

const isRange = (value: unknown): boolean =>
  Array.isArray(value) &&
  value.length === 2 &&
  value.every((end) => typeof end === 'number') &&
  0 <= value[0]! &&
  value[0]! < value[1]! &&
  value[1]! <= 1;

const TUNING = {
  deadZone: RESPONSE.deadZone,
  deadZoneShape: oneOf(['radial', 'axial']),
  triggerRange: satisfying<readonly [number, number]>('two rising numbers from 0 to 1', isRange),
  pressAt: aNumber(0.001, 1),
  releaseAt: aNumber(0.001, 1),
  directions: oneOf([4, 8]),
  repeatDelay: aNumber(0, Infinity),
  repeatInterval: aNumber(1, Infinity),
  mouseRange: aNumber(0.001, Infinity),
};

const DEFAULTS = {
  deadZone: 0.15,
  deadZoneShape: 'radial',
  triggerRange: [0, 1],
  pressAt: 0.5,
  directions: 8,
  repeatDelay: 400,
  repeatInterval: 100,
  mouseRange: 20,
  hold: 0,
  taps: 1,
} as const;

export const INPUT_OPTIONS = {
  actions: anObject,
  manager: hubOf,
  players: anInteger(1, 256),
  joinOn: controlList,
  replaceLostPads: aBoolean,
  stickAsDpad: aBoolean,
  chordsFirst: aBoolean,
  opposites: oneOf(['both', 'neither', 'first', 'last']),
  ...KEYBOARD_MOUSE_OPTIONS,
  ...TUNING,
};

const OF_ONE_ACTION = {
  bindings: bindingList,
  player: anInteger(0),
  hold: aNumber(0, Number.MAX_SAFE_INTEGER),
  taps: anInteger(1),
  tap: aBoolean,
  context: aString,
  type: oneOf(ACTION_TYPES),
  deadMan: aBoolean,
  ...RESPONSE,
};

export function specOf(name: string, definition: unknown, shared: Tuning): ActionSpec {
  const subject = `createInput: actions.${name}`;
  const own = isRecord(definition)
    ? checkOptions(subject, definition, { ...OF_ONE_ACTION, ...TUNING })
    : { bindings: bindingList(definition, subject) };
  const { bindings, player, ...tuning } = { ...DEFAULTS, ...shared, ...own };
  const { pressAt, releaseAt = pressAt * 0.8 } = tuning;
  if (!bindings) throw invalid(`${subject}.bindings`, 'an array', bindings);
  if (releaseAt > pressAt) throw invalid(`${subject}: releaseAt`, `at most pressAt, which is ${pressAt}`, releaseAt);
  const spec: ActionSpec = { ...tuning, releaseAt, name, bindings, player, response: responseOf(own) };
  if (spec.tap && (spec.hold > 0 || spec.taps > 1 || spec.deadMan))
    throw invalid(`${subject}.tap`, 'false beside hold, taps or deadMan', spec.tap);
  return spec;
}

/** As it was declared, or else the widest of the game's own bindings and the present ones. */
export function actionTypeOf(spec: ActionSpec, present: readonly ParsedBinding[]): ActionType {
  return spec.type ?? typeOf([...spec.bindings, ...present]);
}
