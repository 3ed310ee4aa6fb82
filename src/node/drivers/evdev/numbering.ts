import { existsSync } from 'node:fs';
import { Abs, type ControlCodes, type EvdevInfo, Key } from '../../../portable/vocabulary/evdev-codes.js';
import type { RawState } from '../../../portable/vocabulary/raw-state.js';

/** Works out which evdev code SDL put behind each number. Null if the counts say that it did something else. */
export function numberControls({ keys, axes }: EvdevInfo, state: RawState): ControlCodes | null {
  const hatOf = (code: number): number | null => (code >= Abs.HAT0X && code <= Abs.HAT3Y ? code & ~1 : null);
  // SDL keeps analog hats as axes. sysfs does not say which those are; a d-pad comes first.
  const hat = [...new Set(axes.flatMap((code) => hatOf(code) ?? []))].slice(0, state.hat.length);
  const codes = {
    button: [...keys.filter((code) => code >= Key.JOYSTICK), ...keys.filter((code) => code < Key.JOYSTICK)],
    // SDL 2.26 drops some axes with high codes.
    axis: axes.filter((code) => !hat.includes(hatOf(code) ?? -1)).slice(0, state.axis.length),
    hat,
  };
  return (['button', 'axis', 'hat'] as const).every((kind) => codes[kind].length === state[kind].length) ? codes : null;
}

/** Batocera and Knulli patch their system SDL to number keys in plain ascending order. */
export function isPatchedSdl(sdlPath: string): boolean {
  return !sdlPath.includes('/') && ['/usr/share/batocera', '/usr/share/knulli'].some((path) => existsSync(path));
}

/** The stock number of each button of a patched SDL, which is what every mapping expects. */
export function stockButtonNumbers({ button }: Pick<ControlCodes, 'button'>): number[] {
  return button.toSorted((a, b) => a - b).map((code) => button.indexOf(code));
}
