/** Early builds of 0.1.0 read these pads through WinMM, and `map` saved lines in its numbering. */
import { type GuidParts, parseGuid } from '../../../portable/vocabulary/guid.js';
import type { Renumbering, RenumberingFor } from '../../../portable/vocabulary/raw-state.js';
import { bindWindows } from '../../ffi/windows-library.js';
import type { AxisKind } from './hid/descriptor.js';

/** Such a line is one of the user's, and its GUID has a name's checksum and no version. */
export function forWinmmLines(device: Pick<GuidParts, 'vendorId' | 'productId'>, moved: Renumbering): RenumberingFor {
  return ({ guid, isUsers }) => {
    const saved = parseGuid(guid);
    const isOfWinmm = isUsers && saved.crc !== 0 && saved.version === 0 && saved.driver === '';
    return isOfWinmm && saved.vendorId === device.vendorId && saved.productId === device.productId ? moved : null;
  };
}

/** WinMM's axes, and what fills each. Each axis of the device fills the first that takes it. */
const ON_WINDOWS = {
  x: ['x'],
  y: ['y'],
  z: ['z', 'slider'],
  r: ['rz', 'ry'],
  u: ['slider', 'ry', 'rx'],
  v: ['rx'],
} as const;
const ON_WINE = { x: ['x'], y: ['y'], z: ['z'], r: ['rz'], u: ['slider'], v: ['rx'] } as const;

/** As those releases numbered them, leaving out the ones that a device lacks. */
const ORDER = ['x', 'y', 'z', 'v', 'u', 'r'];

/** `kinds` are the device's axes as they are numbered now. Only those that have moved are listed. */
export function axesSinceWinmm(kinds: readonly AxisKind[]): Renumbering {
  const places = bindWindows('ntdll.dll', 'wine_get_version', []) ? ON_WINE : ON_WINDOWS;
  const filled = new Map<string, number>();
  for (const [place, takes] of Object.entries<readonly AxisKind[]>(places)) {
    const isFree = (kind: AxisKind, at: number, wanted: AxisKind): boolean =>
      kind === wanted && ![...filled.values()].includes(at);
    const found = takes.map((wanted) => kinds.findIndex((kind, at) => isFree(kind, at, wanted))).find((at) => at >= 0);
    if (found !== undefined) filled.set(place, found);
  }
  // X and Y always had a number.
  const now = ORDER.flatMap((place, at) => filled.get(place) ?? (at < 2 ? kinds.length : []));
  return Object.fromEntries(now.flatMap((index, before) => (index === before ? [] : [[`a${before}`, `a${index}`]])));
}

const HAT = { 'h0.1': 'b11', 'h0.4': 'b12', 'h0.8': 'b13', 'h0.2': 'b14' };

const buttons = (now: string): Renumbering => Object.fromEntries(now.split(' ').map((input, at) => [`b${at}`, input]));

/** For the DualShock 4 and the DualSense, which then went by their descriptors. */
export function sonySinceWinmm(): Renumbering {
  return {
    ...HAT,
    ...buttons('b2 b0 b1 b3 b9 b10 a4 a5 b4 b6 b7 b8 b5 b15 b16'),
    ...axesSinceWinmm(['x', 'y', 'z', 'rz', 'rx', 'ry']),
  };
}
