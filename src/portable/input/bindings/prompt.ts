import type { Pad } from '../../core/pad.js';
import { findModel } from '../../models.js';
import type { ButtonName } from '../../vocabulary/controls.js';
import type { Family } from '../../vocabulary/hardware.js';
import { type Labels, labelsOf } from '../../vocabulary/labels.js';
import type { DeviceType } from '../players/player.js';
import {
  type Binding,
  type ParsedBinding,
  partsOf,
  type Source,
  usesKeyboardMouse,
  usesMouse,
  writeBinding,
} from './bindings.js';
import { resolverFor } from './bound-device.js';

export interface Prompt {
  readonly device: DeviceType;
  readonly binding: Binding;
  /** In English, or as it is printed on the pad. A key is named by its place on a US keyboard. */
  readonly label: string;
  /** Of the pad, for picking a picture. Null if it is unknown, and for a key or the mouse. */
  readonly family: Family | null;
}

const typeOfDevice = (binding: ParsedBinding): DeviceType =>
  usesMouse(binding) ? 'mouse' : usesKeyboardMouse(binding) ? 'keyboard' : 'gamepad';

/** `leftShoulder` becomes "Left Shoulder". */
const inWords = (name: string): string =>
  name.replace(/(?<=[a-z])(?=[A-Z\d])/g, ' ').replace(/^./, (first) => first.toUpperCase());

const KEY_SIGNS: Partial<Record<string, string>> = {
  ...{ Minus: '-', Equal: '=', BracketLeft: '[', BracketRight: ']', Backslash: '\\', Semicolon: ';', Quote: "'" },
  ...{ Backquote: '`', Comma: ',', Period: '.', Slash: '/' },
};

function keyLabel(code: string): string {
  const name = code.replace(/^(Key|Digit|Arrow)/, '').replace(/^(Shift|Control|Alt|Meta)(Left|Right)$/, '$2$1');
  return KEY_SIGNS[code] ?? inWords(name).replace('Control', 'Ctrl');
}

const AXIS_WAYS: Partial<Record<string, string>> = { 'X-': ' Left', 'X+': ' Right', 'Y-': ' Up', 'Y+': ' Down' };

function padLabel(name: string, labels: Labels): string {
  const [, stick, axis = ''] = /^(left|right)([XY][+-]?)$/.exec(name) ?? [];
  if (stick) return `${inWords(stick)} Stick${AXIS_WAYS[axis] ?? ''}`;
  return (
    labels[name as ButtonName] ??
    inWords(name)
      .replace('Dpad', 'D-pad')
      .replace(/Stick$/, 'Stick Click')
  );
}

function labelOf(source: Source, labels: Labels): string {
  const parts = 'parts' in source ? source.parts.map((part) => labelOf(part, labels)) : [];
  switch (source.type) {
    case 'button':
    case 'pedal':
      return padLabel(source.name, labels);
    case 'axis':
      return padLabel(source.name + ['-', '', '+'][source.side + 1]!, labels);
    case 'stick':
      return [...new Set([source.x, source.y].map((name) => padLabel(name, labels)))].join(' / ');
    case 'chord':
      return parts.join(' + ');
    case 'pair':
      return parts.join(' / ');
    case 'key':
      return keyLabel(source.name);
    case 'wheel':
      return `Wheel ${inWords(source.name)}`;
    case 'mouse':
      return `${inWords(source.name)} Click`;
    case 'keys': {
      const [up, down, left, right] = parts;
      if (parts.join() === 'Up,Down,Left,Right') return 'Arrow Keys';
      return [up, left, down, right].join(parts.every((it) => it.length === 1) ? '' : ' ');
    }
    default:
      return { dpad: 'D-pad', gyro: 'Gyro', move: 'Mouse' }[source.type];
  }
}

const labelsOfPad = ({ device: { details, buttonNames } }: Pad): Labels =>
  labelsOf(details.family, findModel(details)?.labels, buttonNames);

function hasControls(source: Source | null, { device }: Pad): boolean {
  const isOnPad = (part: Source): boolean =>
    part.type === 'button'
      ? device.buttonNames.includes(part.name as ButtonName)
      : part.type !== 'gyro' || !!device.hardware.motion;
  return source !== null && partsOf(source).every(isOnPad);
}

/** The first binding for the device. A keyboard and a mouse stand in for each other. */
export function promptFor(bindings: readonly ParsedBinding[], device: DeviceType, pad: Pad | null): Prompt | null {
  const resolve = resolverFor(pad);
  const usable = bindings.filter(
    (it) => usesKeyboardMouse(it) === (device !== 'gamepad') && (!pad || hasControls(resolve(it), pad)),
  );
  const binding = usable.find((it) => typeOfDevice(it) === device) ?? usable[0];
  if (binding === undefined) return null;
  const label = labelOf(resolve(binding)!, pad ? labelsOfPad(pad) : {});
  const family = (device === 'gamepad' && pad?.device.details.family) || null;
  return { device: typeOfDevice(binding), binding: writeBinding(binding), label, family };
}
