import { quote } from '../util/text.js';
import { isAxisName } from '../vocabulary/controls.js';
import { isGuid, parseGuid } from '../vocabulary/guid.js';
import type { Half, MappingField, RawInput, SdlMapping } from './types.js';

/** By SDL's names for them. */
// prettier-ignore
const CONTROLS: Readonly<Record<string, MappingField['control']>> = {
  a: 'south', b: 'east', x: 'west', y: 'north', back: 'select', start: 'start', guide: 'home',
  leftshoulder: 'leftShoulder', rightshoulder: 'rightShoulder', lefttrigger: 'leftTrigger', righttrigger: 'rightTrigger',
  leftstick: 'leftStick', rightstick: 'rightStick', leftx: 'leftX', lefty: 'leftY', rightx: 'rightX', righty: 'rightY',
  dpup: 'dpadUp', dpdown: 'dpadDown', dpleft: 'dpadLeft', dpright: 'dpadRight',
  touchpad: 'touchpad', paddle1: 'paddle1', paddle2: 'paddle2', paddle3: 'paddle3', paddle4: 'paddle4',
  misc1: 'share', misc2: 'misc2', misc3: 'misc3', misc4: 'misc4', misc5: 'misc5', misc6: 'misc6',
};

export function sdlNameOf(control: string): string {
  return Object.keys(CONTROLS).find((name) => CONTROLS[name] === control) ?? control.toLowerCase();
}

const MAX_FIELDS = 256;

const GUID_WORDS = ['xinput', 'hidapi', 'default'];

const HALVES: Partial<Record<string, Half>> = { '+': 1, '-': -1 };
export const signOf = (half: Half): string => (half === 0 ? '' : half > 0 ? '+' : '-');

/** Takes a control's name with the sign of one of its halves, or none. */
export function splitTarget(target: string): Pick<MappingField, 'control' | 'half'> {
  const half = HALVES[target.charAt(0)] ?? 0;
  return { control: target.slice(Math.abs(half)) as MappingField['control'], half };
}

const withoutSpaces = (text: string): string => text.replace(/\s/g, '');

const INPUT = /^(?:b(\d{1,3})|([+-]?)a(\d{1,3})(~?)|h(\d)\.([1-9]|1[0-5]))$/i;

export function parseInput(value: string): RawInput | null {
  const [, button, sign = '', axis, tilde, hat, mask] = INPUT.exec(withoutSpaces(value)) ?? [];
  if (button) return { kind: 'button', index: Number(button) };
  if (axis) return { kind: 'axis', index: Number(axis), half: HALVES[sign] ?? 0, inverted: tilde === '~' };
  return hat ? { kind: 'hat', index: Number(hat), mask: Number(mask) } : null;
}

export function formatInput(input: RawInput): string {
  if (input.kind === 'button') return `b${input.index}`;
  if (input.kind === 'hat') return `h${input.index}.${input.mask}`;
  return `${signOf(input.half)}a${input.index}${input.inverted ? '~' : ''}`;
}

/** Null for a field that is no control of ours, and the cause for a control that is bound to nonsense. */
function parseField(key: string, value: string): MappingField | string | null {
  const { control: name, half } = splitTarget(key);
  if (!Object.hasOwn(CONTROLS, name)) return null;
  const control = CONTROLS[name]!;
  const input = parseInput(value);
  if (!input)
    return `${key} is bound to ${quote(value)}, which is not a button (b0), an axis (a0, +a0, a0~) or a hat (h0.1)`;
  return { control, half: isAxisName(control) ? half : 0, input };
}

function parseCondition(value: string): SdlMapping['condition'] {
  const [, negated, hint, byDefault] = /^(!?)(\w+)(?::=(\d+))?$/.exec(withoutSpaces(value)) ?? [];
  if (!hint) throw new Error(`${quote(value)} is not a hint such as NAME:=1`);
  return { hint, negated: negated === '!', byDefault: Number(byDefault) > 0 };
}

function withCrc(guid: string, value: string): string {
  if (!/^[0-9a-f]{1,4}$/i.test(value)) throw new Error(`${quote(value)} is not a CRC of four hex digits`);
  if (!isGuid(guid) || parseGuid(guid).crc !== 0) return guid;
  const crc = value.toLowerCase().padStart(4, '0');
  return guid.slice(0, 4) + crc.slice(2) + crc.slice(0, 2) + guid.slice(8);
}

interface LineOptions {
  /** Skips bad fields. */
  readonly lenient?: boolean;
  /** Gets each field that we do not know and that binds an input, since it may be a typing mistake. */
  readonly unknown?: string[];
  /** By their text. A file repeats a few hundred fields, and sharing them saves most of its time and memory. */
  readonly knownFields?: Map<string, MappingField>;
}

/** Throws with the cause. A field that we do not know, from Steam or a later SDL, is left out. */
export function parseSdlLine(line: string, { lenient, unknown = [], knownFields }: LineOptions = {}): SdlMapping {
  const [first = '', name, ...fields] = line.split(',', MAX_FIELDS + 3).map((field) => field.trim());
  let guid = first.toLowerCase();
  if (!isGuid(guid) && !GUID_WORDS.includes(guid)) throw new Error(`${quote(first)} is not a GUID of 32 hex digits`);
  if (name === undefined) throw new Error('the GUID is not followed by a name');
  if (fields.length > MAX_FIELDS) throw new Error(`the line has more than ${MAX_FIELDS} fields`);
  if (name.includes(':') && /^[+-]?\w+:[+-]?[abh]\d[\d.~]*$/.test(name))
    throw new Error(`the name is missing before ${quote(name)}`);

  const bindings: MappingField[] = [];
  let platform: string | null = null;
  let condition: SdlMapping['condition'] = null;
  for (const field of fields) {
    if (field === '') continue;
    const known = knownFields?.get(field);
    if (known) {
      bindings.push(known);
      continue;
    }
    const colon = field.indexOf(':');
    if (colon === -1 && !lenient) throw new Error(`${quote(field)} is not of the form control:input`);
    const key = withoutSpaces(field.slice(0, colon)).toLowerCase();
    const value = field.slice(colon + 1).trim();
    if (value === '') continue;
    if (key === 'platform') platform = value;
    else if (key === 'hint') condition = parseCondition(value);
    else if (key === 'crc') guid = withCrc(guid, value);
    else {
      const binding = parseField(key, value);
      if (typeof binding === 'string' && !lenient) throw new Error(binding);
      if (binding && typeof binding !== 'string') {
        bindings.push(binding);
        knownFields?.set(field, binding);
      } else if (parseInput(value)) unknown.push(key);
    }
  }
  if (bindings.length === 0 && !lenient)
    throw new Error(unknown[0] ? `unknown control ${quote(unknown[0])}` : 'the line binds no control');
  return { format: 'sdl', guid, name, bindings, platform, condition };
}
