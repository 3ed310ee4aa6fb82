/** `KeyboardEvent.code` and `.key`, for a US layout. */
import { satisfying } from '../../util/arguments.js';

const numbered = (prefix: string, first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, at) => `${prefix}${first + at}`);

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** From USB's usage 4 on, which is how SDL numbers keys. */
const BY_USAGE = [
  ...LETTERS.map((letter) => `Key${letter}`),
  ...numbered('Digit', 1, 9),
  ...'Digit0 Enter Escape Backspace Tab Space Minus Equal BracketLeft BracketRight Backslash Backslash'.split(' '),
  ...'Semicolon Quote Backquote Comma Period Slash CapsLock'.split(' '),
  ...numbered('F', 1, 12),
  ...'PrintScreen ScrollLock Pause Insert Home PageUp Delete End PageDown ArrowRight ArrowLeft ArrowDown ArrowUp'.split(
    ' ',
  ),
  ...'NumLock NumpadDivide NumpadMultiply NumpadSubtract NumpadAdd NumpadEnter'.split(' '),
  ...numbered('Numpad', 1, 9),
  ...'Numpad0 NumpadDecimal IntlBackslash ContextMenu Power NumpadEqual'.split(' '),
  ...numbered('F', 13, 24),
];

/** From usage 224 on. */
const MODIFIERS = ['Left', 'Right'].flatMap((side) => ['Control', 'Shift', 'Alt', 'Meta'].map((name) => name + side));

/** The rest of the UI Events list, which only a page reports. */
const RARE_CODES =
  /^((Audio|Browser|Intl|Lang|Launch|Media|Numpad)\w+|F\d\d|Fn|FnLock|Help|(Non)?Convert|KanaMode|Hiragana|Katakana|Eject|Sleep|WakeUp|Again|Copy|Cut|Find|Open|Paste|Props|Select|Undo|Hyper|Super|Turbo|Abort|Resume|Suspend)$/;

/** The character of each key that has one, and then the one with Shift. */
const CHARACTERS: Record<string, string> = {
  ...Object.fromEntries(LETTERS.map((letter) => [`Key${letter}`, letter.toLowerCase() + letter])),
  ...Object.fromEntries([...')!@#$%^&*('].map((shifted, digit) => [`Digit${digit}`, `${digit}${shifted}`])),
  ...{ Space: '  ', Minus: '-_', Equal: '=+', BracketLeft: '[{', BracketRight: ']}', Backslash: '\\|' },
  ...{ Semicolon: ';:', Quote: '\'"', Backquote: '`~', Comma: ',<', Period: '.>', Slash: '/?' },
};

const ON_THE_NUMPAD: Partial<Record<string, string>> = {
  Divide: '/',
  Multiply: '*',
  Subtract: '-',
  Add: '+',
  Decimal: '.',
  Equal: '=',
};

function isKeyCode(value: unknown): value is string {
  return typeof value === 'string' && (BY_USAGE.includes(value) || MODIFIERS.includes(value) || RARE_CODES.test(value));
}

export const aKeyCode = satisfying<string>('a KeyboardEvent.code such as "Space" or "KeyW"', isKeyCode);

export function isModifier(code: string): boolean {
  return MODIFIERS.includes(code);
}

export function codeOfUsage(usage: number): string | undefined {
  return BY_USAGE[usage - 4] ?? MODIFIERS[usage - 224];
}

export function codeOfCharacter(character: string): string | undefined {
  return Object.keys(CHARACTERS).find((code) => CHARACTERS[code]!.includes(character));
}

export function keyOfCode(code: string, withShift: boolean): string {
  if (isModifier(code)) return code.replace(/Left|Right/, '');
  const onNumpad = /^Numpad(.+)/.exec(code)?.[1];
  return CHARACTERS[code]?.[Number(withShift)] ?? (onNumpad ? (ON_THE_NUMPAD[onNumpad] ?? onNumpad) : code);
}
