import { keyOfCode } from './key-codes.js';
import { BY_LETTER, BY_NUMBER } from './terminal-keys.js';

export interface Modifiers {
  readonly shiftKey: boolean;
  readonly altKey: boolean;
  readonly ctrlKey: boolean;
}

const CONTROL_CHARACTERS: Partial<Record<string, string>> = {
  Enter: '\r',
  Tab: '\t',
  Backspace: '\x7f',
  Escape: '\x1b',
};

/** What xterm sends for a key. Nothing for one that it keeps to itself, such as Shift. */
export function bytesOfKey(code: string, { shiftKey, altKey, ctrlKey }: Modifiers): string {
  const key = keyOfCode(code, shiftKey);
  if (key === 'Tab' && shiftKey) return '\x1b[Z';
  const plain = CONTROL_CHARACTERS[key] ?? (key.length === 1 ? key : null);
  if (plain !== null) {
    const text = ctrlKey && /[a-z @[\\\]^_]/i.test(plain) ? String.fromCharCode(plain.charCodeAt(0) & 0x1f) : plain;
    return altKey ? `\x1b${text}` : text;
  }
  const modifiers = 1 + Number(shiftKey) + 2 * Number(altKey) + 4 * Number(ctrlKey);
  const letter = Object.keys(BY_LETTER).find((it) => BY_LETTER[it] === key);
  if (letter) return modifiers > 1 ? `\x1b[1;${modifiers}${letter}` : `\x1b${/^F\d/.test(key) ? 'O' : '['}${letter}`;
  const number = BY_NUMBER.indexOf(key);
  return number > 0 ? `\x1b[${number}${modifiers > 1 ? `;${modifiers}` : ''}~` : '';
}
