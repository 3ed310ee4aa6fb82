import { ZERO_GUID } from '../vocabulary/guid.js';
import { normalizeAxis, type RawState } from '../vocabulary/raw-state.js';
import { exists } from './binding-table.js';
import { axisInput, bindByCodes, hasStandardCodes } from './by-codes.js';
import { LAYOUTS } from './layouts.js';
import { parseSdlLine } from './sdl-format.js';
import type { Binding, DeviceProfile } from './types.js';

export const BY_CODES = 'evdev codes';

function pickLayout({ axis, button }: RawState): keyof typeof LAYOUTS {
  const restsLow = (index: number): boolean => normalizeAxis(axis[index]!) < -0.9;
  if (axis.length < 6) return button.length < 10 ? 'plain joystick' : 'DirectInput style';
  // Triggers give themselves away by resting at an end; held ones leave only the count of buttons to go by.
  if (restsLow(2) && restsLow(5)) return 'Xbox 360 style';
  if (restsLow(3) && restsLow(4)) return 'PlayStation style';
  return button.length < 12 ? 'Xbox 360 style' : button.length === 14 ? 'PlayStation style' : 'DirectInput style';
}

/** A pad with two axes and no hat has its d-pad on them. */
function dpadOnAxes(bindings: readonly Binding[], state: RawState): Binding[] {
  if (state.axis.length !== 2 || bindings.some(({ control }) => control === 'dpadUp')) return [];
  return [
    { control: 'dpadLeft', half: 0, input: axisInput(0, -1) },
    { control: 'dpadRight', half: 0, input: axisInput(0, 1) },
    { control: 'dpadUp', half: 0, input: axisInput(1, -1) },
    { control: 'dpadDown', half: 0, input: axisInput(1, 1) },
  ];
}

export function genericMapping(device: DeviceProfile): { source: string; bindings: Binding[] } {
  const { codes, state } = device;
  const layout = codes && hasStandardCodes(codes) ? null : pickLayout(state);
  const all = layout ? parseSdlLine(`${ZERO_GUID},,${LAYOUTS[layout]}`).bindings : bindByCodes(device, codes!);
  const bindings = all.filter(({ input }) => exists(input, state));
  return { source: layout ?? BY_CODES, bindings: [...bindings, ...dpadOnAxes(bindings, state)] };
}
