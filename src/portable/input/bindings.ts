/** What an action can be bound to. A binding is a source, and perhaps a response of its own. */
import { type Check, checkOptions, fields, invalid, isRecord, listOf, oneOf, satisfying } from '../checks/arguments.js';
import { type AxisName, type ButtonName, isAxisName, isButtonName } from '../vocabulary/controls.js';
import { type KeyboardMouseControl, MOUSE_BUTTONS, type Way, WAYS } from './keyboard-mouse/keyboard-mouse.js';
import { aKeyCode } from './keyboard-mouse/key-codes.js';
import { RESPONSE, type InputResponse, responseOf } from './response.js';

/** A button, or one side of an axis: `"leftY-"` is the left stick pushed up. */
export type Control = ButtonName | `${AxisName}${'+' | '-'}`;

/** Whatever is pressed: a pad's control, a key, a mouse button or a turn of the wheel. */
export type Pressable = Control | KeyboardMouseControl;

type NamedSource = Control | AxisName | 'dpad';

type ShapedSource =
  | { readonly stick: 'left' | 'right' }
  | { readonly axes: { readonly x: AxisName; readonly y: AxisName } }
  | { readonly pedal: AxisName; readonly rest?: -1 | 1 }
  | { readonly pair: readonly [negative: Pressable, positive: Pressable] }
  | { readonly gyro: 'aim' }
  | { readonly chord: readonly Pressable[] }
  | KeyboardMouseControl
  | { readonly mouse: 'move' }
  | { readonly keys: Readonly<Record<Way, string>> };

export type Source = NamedSource | ShapedSource;

export type Binding = NamedSource | ((ShapedSource | { readonly control: NamedSource }) & InputResponse);

export const ACTION_TYPES = ['button', 'axis', 'vector'] as const;
export type ActionType = (typeof ACTION_TYPES)[number];

export function sourceOf(binding: Binding): Source {
  if (typeof binding === 'string') return binding;
  if ('control' in binding) return binding.control;
  return Object.fromEntries(Object.entries(binding).filter(([name]) => !(name in RESPONSE))) as ShapedSource;
}

export function withResponse(source: Source, response: InputResponse): Binding {
  if (Object.keys(response).length === 0) return source;
  return { ...(typeof source === 'string' ? { control: source } : source), ...response };
}

export function isControl(value: unknown): value is Control {
  return isButtonName(value) || (typeof value === 'string' && /[+-]$/.test(value) && isAxisName(value.slice(0, -1)));
}

export const isGyro = (binding: Binding): boolean => typeof binding === 'object' && 'gyro' in binding;

/** A turn or a movement since the last update, which has no upper limit. */
export const isMovement = (source: Source): boolean =>
  typeof source === 'object' && ('gyro' in source || ('mouse' in source && source.mouse === 'move'));

function typeOfSource(source: Source): ActionType {
  if (typeof source === 'string') return source === 'dpad' ? 'vector' : isAxisName(source) ? 'axis' : 'button';
  if ('stick' in source || 'axes' in source || 'keys' in source || isMovement(source)) return 'vector';
  return 'pair' in source ? 'axis' : 'button';
}

/** The widest among them. */
export function typeOf(bindings: readonly Binding[]): ActionType {
  const types = bindings.map(sourceOf).map(typeOfSource);
  return ACTION_TYPES.findLast((type) => types.includes(type)) ?? 'button';
}

/** What a source is made of, or else itself. */
export function partsOf(source: Source): readonly Source[] {
  if (typeof source === 'string') return [source];
  if ('keys' in source) return Object.values(source.keys).map((key) => ({ key }));
  return 'chord' in source ? source.chord : 'pair' in source ? source.pair : [source];
}

export function usesKeyboardMouse(binding: Binding): boolean {
  return partsOf(sourceOf(binding)).some(
    (it) => typeof it === 'object' && ('key' in it || 'mouse' in it || 'wheel' in it),
  );
}

/** Whatever their responses. */
export const isSameBinding = (a: Binding, b: Binding): boolean =>
  JSON.stringify(sourceOf(a)) === JSON.stringify(sourceOf(b));

/** Whether the key, mouse button or turn of the wheel is part of the binding. */
export function includesControl(binding: Binding, control: KeyboardMouseControl): boolean {
  return partsOf(sourceOf(binding)).some((part) => isSameBinding(part, control));
}

function asKeyboardMouseControl(value: unknown, subject: string): KeyboardMouseControl | null {
  if (!isRecord(value)) return null;
  if ('key' in value) return { key: aKeyCode(value.key, `${subject}.key`) };
  if ('wheel' in value) return { wheel: oneOf(WAYS)(value.wheel, `${subject}.wheel`) };
  return 'mouse' in value ? { mouse: oneOf(MOUSE_BUTTONS)(value.mouse, `${subject}.mouse`) } : null;
}

const aControl = satisfying<Control>('a button such as "south" or an axis half such as "leftX+"', isControl);
const members = listOf((value, subject) => asKeyboardMouseControl(value, subject) ?? aControl(value, subject));
const fourKeys = fields({ up: aKeyCode, down: aKeyCode, left: aKeyCode, right: aKeyCode });

const anAxis = satisfying<AxisName>('an axis such as "extraAxis1"', isAxisName);
const twoAxes = fields({ x: anAxis, y: anAxis });

const isNamed = (value: unknown): value is NamedSource => value === 'dpad' || isControl(value) || isAxisName(value);
const aNamedSource = satisfying<NamedSource>('a button, an axis or "dpad"', isNamed);

const aSource: Check<Source> = (value, subject) => {
  if (isNamed(value)) return value;
  const given = isRecord(value) ? value : {};
  if ('control' in given) return aNamedSource(given.control, `${subject}.control`);
  if ('stick' in given) return { stick: oneOf(['left', 'right'])(given.stick, `${subject}.stick`) };
  if ('axes' in given) return { axes: twoAxes(given.axes, `${subject}.axes`) };
  if ('pedal' in given)
    return {
      pedal: anAxis(given.pedal, `${subject}.pedal`),
      rest: oneOf([-1, 1])(given.rest ?? -1, `${subject}.rest`),
    };
  if ('gyro' in given) return { gyro: oneOf(['aim'])(given.gyro, `${subject}.gyro`) };
  if ('keys' in given) return { keys: fourKeys(given.keys, `${subject}.keys`) };
  if (given.mouse === 'move') return { mouse: 'move' };
  if ('pair' in given) {
    const pair = members(given.pair, `${subject}.pair`);
    if (pair.length !== 2) throw invalid(`${subject}.pair.length`, '2', pair.length);
    return { pair: [pair[0]!, pair[1]!] };
  }
  if ('chord' in given) {
    const chord = members(given.chord, `${subject}.chord`);
    if (chord.length === 0) throw invalid(`${subject}.chord.length`, 'at least 1', 0);
    return { chord };
  }
  const control = asKeyboardMouseControl(given, subject);
  if (control) return control;
  const forms =
    '"dpad", { stick }, { gyro }, { chord }, { key }, { keys }, { mouse }, { wheel }, { control }, { axes }, { pedal } or { pair }';
  throw invalid(subject, `a button ("south"), an axis ("leftX", "leftX+"), ${forms}`, value);
};

export const aBinding: Check<Binding> = (value, subject) =>
  withResponse(aSource(value, subject), isRecord(value) ? checkOptions(subject, responseOf(value), RESPONSE) : {});

export const bindingList = listOf(aBinding);
export const controlList = members;
