import { findModel } from '../models.js';
import type { ButtonName } from '../vocabulary/controls.js';
import { type Labels, labelsOf } from '../vocabulary/labels.js';
import { type Binding, partsOf, type Source, sourceOf, usesKeyboardMouse } from './bindings.js';
import type { PadView } from './pad-source.js';
import type { DeviceType } from './player.js';

export interface Prompt {
  readonly device: DeviceType;
  readonly binding: Binding;
  /** In English, or as it is printed on the pad. A key is named by its place on a US keyboard. */
  readonly label: string;
}

function deviceOf(binding: Binding): DeviceType {
  if (!usesKeyboardMouse(binding)) return 'gamepad';
  return partsOf(sourceOf(binding)).some((it) => typeof it === 'object' && ('mouse' in it || 'wheel' in it))
    ? 'mouse'
    : 'keyboard';
}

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

function labelOf(binding: Source, labels: Labels): string {
  if (typeof binding === 'string') return padLabel(binding, labels);
  if ('chord' in binding) return binding.chord.map((member) => labelOf(member, labels)).join(' + ');
  if ('stick' in binding) return `${inWords(binding.stick)} Stick`;
  if ('pair' in binding) return binding.pair.map((member) => labelOf(member, labels)).join(' / ');
  if ('axes' in binding) return `${padLabel(binding.axes.x, labels)} / ${padLabel(binding.axes.y, labels)}`;
  if ('pedal' in binding) return padLabel(binding.pedal, labels);
  if ('gyro' in binding) return 'Gyro';
  if ('key' in binding) return keyLabel(binding.key);
  if ('wheel' in binding) return `Wheel ${inWords(binding.wheel)}`;
  if ('mouse' in binding) return binding.mouse === 'move' ? 'Mouse' : `${inWords(binding.mouse)} Click`;
  const { up, left, down, right } = binding.keys;
  const keys = [up, left, down, right].map(keyLabel);
  return keys.join() === 'Up,Left,Down,Right'
    ? 'Arrow Keys'
    : keys.join(keys.every((it) => it.length === 1) ? '' : ' ');
}

/** A browser tells a pad's ids only in its `id`: Chromium as "Vendor: 054c Product: 0ce6", and Firefox as "054c-0ce6-". */
function labelsOfPad({ device, live }: PadView): Labels {
  if (device.details) return labelsOf(device.details.family, findModel(device.details)?.labels, device.buttonNames);
  const [, vendor = '', product = ''] =
    /(?:Vendor: |^)([\da-f]{1,4})(?: Product: |-)([\da-f]{1,4})/.exec(live.id) ?? [];
  const family = ({ '54c': 'playstation', '57e': 'nintendo', '45e': 'xbox' } as const)[
    vendor.replace(/^0/, '') as '54c'
  ];
  const model = findModel({ vendorId: parseInt(vendor, 16), productId: parseInt(product, 16) });
  return labelsOf(family ?? (/xbox|xinput/i.test(live.id) ? 'xbox' : null), model?.labels, device.buttonNames);
}

function hasControls(binding: Binding, { device }: PadView): boolean {
  const isOnPad = (it: Source): boolean =>
    typeof it === 'string'
      ? !/^(touchpad|share|paddle|misc|extra\d)/.test(it) ||
        device.buttonNames.includes((device.details?.formerNames?.[it] ?? it) as ButtonName)
      : !('gyro' in it) || device.hardware?.motion !== undefined;
  return partsOf(sourceOf(binding)).every(isOnPad);
}

/** The first binding for the device. A keyboard and a mouse stand in for each other. */
export function promptFor(bindings: readonly Binding[], device: DeviceType, pad: PadView | null): Prompt | null {
  const usable = bindings.filter(
    (it) => usesKeyboardMouse(it) === (device !== 'gamepad') && (!pad || hasControls(it, pad)),
  );
  const binding = usable.find((it) => deviceOf(it) === device) ?? usable[0];
  if (binding === undefined) return null;
  return {
    device: deviceOf(binding),
    binding: structuredClone(binding),
    label: labelOf(sourceOf(binding), pad ? labelsOfPad(pad) : {}),
  };
}
