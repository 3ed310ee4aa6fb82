/** What an action can be bound to: the forms that a game writes, and the one form that they are parsed into. */
import * as v from 'valibot';
import type { DeviceModel, Member } from '../../core/device.js';
import { ControlNames, MODEL } from '../../stream/records.js';
import {
  type Check,
  checkOptions,
  fields,
  invalid,
  isRecord,
  listOf,
  oneOf,
  optional,
  satisfying,
} from '../../util/arguments.js';
import { parse } from '../../util/schemas.js';
import { type AxisName, type ButtonName, isAxisName, isButtonName } from '../../vocabulary/controls.js';
import { type InputResponse, RESPONSE, responseOf } from '../actions/response.js';
import { aKeyCode } from '../keyboard/key-codes.js';
import { type KeyboardMouseControl, MOUSE_BUTTONS, type Way, WAYS } from '../keyboard/keyboard-mouse.js';
import { isMenuButton, type MenuButton } from './menu-buttons.js';

/** A button, or one side of an axis: `"leftY-"` is the left stick pushed up. */
export type Control = ButtonName | MenuButton | `${AxisName}${'+' | '-'}`;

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

/** The device that a binding was made on, for a control that has no place in the standard layout. */
export interface BoundDevice extends DeviceModel {
  /** Only where a combined pad had two of its model. */
  readonly deviceId?: string;
  /** The device's own name for each control that the binding names. */
  readonly controls: Member['places'];
}

export type Binding =
  | NamedSource
  | ((ShapedSource | { readonly control: NamedSource }) & InputResponse & { readonly device?: BoundDevice });

/** A binding with no response and no device. */
export type PlainBinding = NamedSource | ShapedSource;

export type Source =
  | { readonly type: 'button'; readonly name: ButtonName | MenuButton }
  /** `side` is 1 or -1 for half of the axis, and 0 for all of it. */
  | { readonly type: 'axis'; readonly name: AxisName; readonly side: number }
  | { readonly type: 'pedal'; readonly name: AxisName; readonly rest: number | undefined }
  | { readonly type: 'stick'; readonly x: AxisName; readonly y: AxisName }
  | { readonly type: 'pair' | 'chord'; readonly parts: readonly Source[] }
  | { readonly type: 'keys'; readonly parts: readonly { readonly type: 'key'; readonly name: string }[] }
  | { readonly type: 'key' | 'mouse' | 'wheel'; readonly name: string }
  | { readonly type: 'dpad' | 'gyro' | 'move' };

export interface ParsedBinding {
  readonly source: Source;
  readonly plain: PlainBinding;
  /** The same for the same controls, whatever the response and the device. */
  readonly key: string;
  readonly response: InputResponse;
  readonly device?: BoundDevice | undefined;
}

export const ACTION_TYPES = ['button', 'axis', 'vector'] as const;
export type ActionType = (typeof ACTION_TYPES)[number];

const TYPES: Record<Source['type'], ActionType> = {
  ...{ button: 'button', pedal: 'button', chord: 'button', key: 'button', mouse: 'button', wheel: 'button' },
  ...{ axis: 'axis', pair: 'axis', stick: 'vector', dpad: 'vector', keys: 'vector', gyro: 'vector', move: 'vector' },
} as const;

/** The widest among them. */
export function typeOf(bindings: readonly ParsedBinding[]): ActionType {
  const types = bindings.map(({ source }) => (source.type === 'axis' && source.side ? 'button' : TYPES[source.type]));
  return ACTION_TYPES.findLast((type) => types.includes(type)) ?? 'button';
}

export const keyOf = (source: Source): string =>
  JSON.stringify(source.type === 'pedal' ? { ...source, rest: source.rest ?? -1 } : source);

/** What a source is made of, or else itself. */
export const partsOf = (source: Source): readonly Source[] => ('parts' in source ? source.parts : [source]);

export const usesMouse = ({ source }: ParsedBinding): boolean =>
  partsOf(source).some(({ type }) => type === 'mouse' || type === 'wheel' || type === 'move');

export const usesKeyboardMouse = (binding: ParsedBinding): boolean =>
  usesMouse(binding) || partsOf(binding.source).some(({ type }) => type === 'key');

/** Whatever their responses. One that names no device is the same as one that does. */
export const isSameBinding = (a: ParsedBinding, b: ParsedBinding): boolean =>
  a.key === b.key && (!a.device || !b.device || JSON.stringify(a.device) === JSON.stringify(b.device));

const isButton = (value: unknown): value is ButtonName | MenuButton => isButtonName(value) || isMenuButton(value);

export function isControl(value: unknown): value is Control {
  return isButton(value) || (typeof value === 'string' && /[+-]$/.test(value) && isAxisName(value.slice(0, -1)));
}

type Parsed = readonly [source: Source, plain: PlainBinding];

const isNamed = (value: unknown): value is NamedSource => value === 'dpad' || isControl(value) || isAxisName(value);
const aNamedSource = satisfying<NamedSource>('a button, an axis or "dpad"', isNamed);
const aControl = satisfying<Control>('a button such as "south" or an axis half such as "leftX+"', isControl);
const anAxis = satisfying<AxisName>('an axis such as "extraAxis1"', isAxisName);
const fourKeys = fields({ up: aKeyCode, down: aKeyCode, left: aKeyCode, right: aKeyCode });
const Device = v.optional(v.object({ ...MODEL, deviceId: v.optional(v.string()), controls: ControlNames }));
const aDevice: Check<BoundDevice | undefined> = (value, subject) => parse(Device, value, subject);

function parseName(name: NamedSource): Parsed {
  if (name === 'dpad') return [{ type: 'dpad' }, name];
  if (isButton(name)) return [{ type: 'button', name }, name];
  const side = name.endsWith('+') ? 1 : name.endsWith('-') ? -1 : 0;
  return [{ type: 'axis', name: name.replace(/[+-]$/, '') as AxisName, side }, name];
}

const KEYBOARD_MOUSE = { key: aKeyCode, wheel: oneOf(WAYS), mouse: oneOf(MOUSE_BUTTONS) };

function parseKeyboardMouse(value: unknown, subject: string): Parsed | null {
  const type = isRecord(value) && (['key', 'wheel', 'mouse'] as const).find((it) => it in value);
  if (!type) return null;
  const name = KEYBOARD_MOUSE[type](value[type], `${subject}.${type}`);
  return [{ type, name }, { [type]: name } as KeyboardMouseControl];
}

const pressables = listOf(
  (value, subject) => parseKeyboardMouse(value, subject) ?? parseName(aControl(value, subject)),
);

function parseSource(value: unknown, subject: string): Parsed {
  if (isNamed(value)) return parseName(value);
  const given = isRecord(value) ? value : {};
  if ('control' in given) return parseName(aNamedSource(given.control, `${subject}.control`));
  if ('stick' in given) {
    const stick = oneOf(['left', 'right'])(given.stick, `${subject}.stick`);
    return [{ type: 'stick', x: `${stick}X`, y: `${stick}Y` }, { stick }];
  }
  if ('axes' in given) {
    const axes = fields({ x: anAxis, y: anAxis })(given.axes, `${subject}.axes`);
    return [{ type: 'stick', ...axes }, { axes }];
  }
  if ('pedal' in given) {
    const name = anAxis(given.pedal, `${subject}.pedal`);
    const rest = optional(oneOf([-1, 1]))(given.rest ?? undefined, `${subject}.rest`);
    return [
      { type: 'pedal', name, rest },
      { pedal: name, ...(rest && { rest }) },
    ];
  }
  if ('gyro' in given) return [{ type: 'gyro' }, { gyro: oneOf(['aim'])(given.gyro, `${subject}.gyro`) }];
  if ('keys' in given) {
    const keys = fourKeys(given.keys, `${subject}.keys`);
    return [{ type: 'keys', parts: WAYS.map((way) => ({ type: 'key', name: keys[way] })) }, { keys }];
  }
  if (given.mouse === 'move') return [{ type: 'move' }, { mouse: 'move' }];
  const type = (['pair', 'chord'] as const).find((it) => it in given);
  if (type) {
    const parts = pressables(given[type], `${subject}.${type}`);
    if (type === 'pair' ? parts.length !== 2 : parts.length === 0)
      throw invalid(`${subject}.${type}.length`, type === 'pair' ? '2' : 'at least 1', parts.length);
    const plain = { [type]: parts.map(([, part]) => part) } as unknown as PlainBinding;
    return [{ type, parts: parts.map(([part]) => part) }, plain];
  }
  const control = parseKeyboardMouse(given, subject);
  if (control) return control;
  const forms =
    '"dpad", { stick }, { gyro }, { chord }, { key }, { keys }, { mouse }, { wheel }, { control }, { axes }, { pedal } or { pair }';
  throw invalid(subject, `a button ("south"), an axis ("leftX", "leftX+"), ${forms}`, value);
}

const fromParsed = ([source, plain]: Parsed): ParsedBinding => ({ source, plain, key: keyOf(source), response: {} });

export function parseBinding(value: unknown, subject: string = 'binding'): ParsedBinding {
  const binding = fromParsed(parseSource(value, subject));
  if (!isRecord(value)) return binding;
  const device = aDevice(value.device, `${subject}.device`);
  return { ...binding, response: checkOptions(subject, responseOf(value), RESPONSE), device };
}

export function writeBinding({ plain, response, device }: ParsedBinding): Binding {
  const added = { ...response, ...(device && { device }) };
  const shaped = typeof plain === 'string' ? { control: plain } : plain;
  return structuredClone(Object.keys(added).length === 0 ? plain : { ...shaped, ...added });
}

export const bindingList = listOf(parseBinding);
export const controlList: Check<ParsedBinding[]> = (value, subject) => pressables(value, subject).map(fromParsed);
