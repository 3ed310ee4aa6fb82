/** What a terminal sends: plain characters, xterm's sequences, and those of the kitty keyboard protocol. */
import { codeOfCharacter } from './key-codes.js';

export interface TerminalKey {
  readonly type: 'key';
  readonly code: string;
  readonly withControl: boolean;
  /** Absent where the terminal does not say. */
  readonly action?: 'press' | 'repeat' | 'release';
  /** It came as a plain character, not as a sequence. */
  readonly isText?: boolean;
}

export type TerminalEvent =
  | TerminalKey
  | {
      readonly type: 'mouse';
      readonly bits: number;
      readonly x: number;
      readonly y: number;
      readonly isRelease: boolean;
    }
  | { readonly type: 'kitty'; readonly hasReleases: boolean }
  | { readonly type: 'blur' };

const ESCAPE = '\x1b';
const LONGEST_SEQUENCE = 64;
const [PASTE_START, PASTE_END] = ['\x1b[200~', '\x1b[201~'];

/* eslint-disable no-control-regex -- they begin every sequence */
const TOKEN = /\x1b\[([0-?]*)[ -/]*([@-~])|\x1bO([@-~])|(\x1b(?:\[[ -?]*|O)?)$|\x1b?([^\x1b])|\x1b/gu;
/* eslint-enable no-control-regex */

export const BY_LETTER: Partial<Record<string, string>> = {
  ...{ A: 'ArrowUp', B: 'ArrowDown', C: 'ArrowRight', D: 'ArrowLeft', F: 'End', H: 'Home' },
  ...{ P: 'F1', Q: 'F2', R: 'F3', S: 'F4', Z: 'Tab' },
};

/** By the number before a tilde. */
export const BY_NUMBER =
  ',Home,Insert,Delete,End,PageUp,PageDown,Home,End,,,F1,F2,F3,F4,F5,,F6,F7,F8,F9,F10,,F11,F12,,,,,ContextMenu'.split(
    ',',
  );

const CONTROL_KEYS: Partial<Record<number, string>> = {
  8: 'Backspace',
  9: 'Tab',
  10: 'Enter',
  13: 'Enter',
  27: 'Escape',
  127: 'Backspace',
};

/** The protocol's own numbers for keys that have no character: the first of each run, and its keys. */
const PRIVATE_RUNS: readonly (readonly [number, string])[] = [
  [57358, 'CapsLock ScrollLock NumLock PrintScreen Pause ContextMenu'],
  [57376, 'F13 F14 F15 F16 F17 F18 F19 F20 F21 F22 F23 F24'],
  [
    57399,
    '0 1 2 3 4 5 6 7 8 9 Decimal Divide Multiply Subtract Add Enter Equal Comma 4 6 8 2 9 3 7 1 0 Decimal 5'.replace(
      /\w+/g,
      'Numpad$&',
    ),
  ],
  [57441, 'ShiftLeft ControlLeft AltLeft MetaLeft Hyper MetaLeft ShiftRight ControlRight AltRight MetaRight'],
];

const ACTIONS = [undefined, 'press', 'repeat', 'release'] as const;
const CONTROL_BIT = 4;
const RELEASES_FLAG = 2;

function codeOfPoint(point: number): string | undefined {
  const inRun = PRIVATE_RUNS.map(([first, codes]) => codes.split(' ')[point - first]).find(Boolean);
  return (
    CONTROL_KEYS[point] ??
    inRun ??
    (point > 31 && point < 127 ? codeOfCharacter(String.fromCharCode(point)) : undefined)
  );
}

function parseSequence(parameters: string, last: string): TerminalEvent | null {
  const [keys = [], [modifiers = 1, action = 0] = [], [y = 0] = []] = parameters
    .replace(/^[<?]/, '')
    .split(';')
    .map((group) => group.split(':').map(Number));
  const [point = 0, , inBaseLayout] = keys;
  if (parameters.startsWith('<')) return { type: 'mouse', bits: point, x: modifiers, y, isRelease: last === 'm' };
  if (parameters.startsWith('?'))
    return last === 'u' ? { type: 'kitty', hasReleases: (point & RELEASES_FLAG) !== 0 } : null;
  if (last === 'O') return { type: 'blur' };
  // A report of the cursor's place ends like F3.
  if (last === 'R' && point > 1) return null;
  const code = last === 'u' ? codeOfPoint(inBaseLayout || point) : last === '~' ? BY_NUMBER[point] : BY_LETTER[last];
  const withControl = (((modifiers || 1) - 1) & CONTROL_BIT) !== 0;
  return code ? { type: 'key', code, withControl, action: ACTIONS[action] } : null;
}

function parseCharacter(character: string): TerminalEvent | null {
  const point = character.codePointAt(0)!;
  const withControl = point >= 1 && point <= 26 && !(point in CONTROL_KEYS);
  const code = codeOfPoint(withControl ? point + 96 : point);
  return code ? { type: 'key', code, withControl, isText: true } : null;
}

export class TerminalParser {
  /** A sequence that a chunk ended in the middle of. */
  #rest = '';

  #isInPaste = false;

  /** What only time can settle: a lone ESC may be the Escape key, and the end of a paste may be lost. */
  get awaits(): 'sequence' | 'paste' | null {
    return this.#isInPaste ? 'paste' : this.#rest === ESCAPE ? 'sequence' : null;
  }

  parse(chunk: string): TerminalEvent[] {
    const text = this.#rest + chunk;
    this.#rest = '';
    return [...text.matchAll(TOKEN)].flatMap(
      ([token, parameters = '', last, afterO, unfinished, character = ESCAPE]) => {
        if (unfinished !== undefined) this.#rest = unfinished.length < LONGEST_SEQUENCE ? unfinished : '';
        else if (token === PASTE_START || token === PASTE_END) this.#isInPaste = token === PASTE_START;
        else if (!this.#isInPaste)
          return ((last ?? afterO) ? parseSequence(parameters, (last ?? afterO)!) : parseCharacter(character)) ?? [];
        return [];
      },
    );
  }

  /** For when nothing more has come. */
  flush(): TerminalEvent[] {
    const isEscapeKey = this.awaits === 'sequence';
    [this.#rest, this.#isInPaste] = ['', false];
    return isEscapeKey ? [parseCharacter(ESCAPE)!] : [];
  }
}
