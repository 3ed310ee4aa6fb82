import { reportError } from '../../util/debug.js';
import { isModifier, keyOfCode } from './key-codes.js';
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
function bytesOfKey(code: string, { shiftKey, altKey, ctrlKey }: Modifiers): string {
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

interface EventReceiver {
  dispatchEvent(event: never): boolean;
}

interface InputStream {
  readonly readable: boolean;
  push(chunk: string): unknown;
}

export type KeyTarget = EventReceiver | InputStream;

export function isInputStream(target: unknown): target is InputStream {
  const { push, read } = (target ?? {}) as { push?: unknown; read?: unknown };
  return typeof push === 'function' && typeof read === 'function';
}

export interface Repeat {
  readonly delay: number;
  readonly interval: number;
}

type EventClass = new (type: string, init: object) => object;

interface Realm {
  readonly window?: EventReceiver & Realm;
  readonly document?: { readonly activeElement?: KeyTarget | null };
  readonly defaultView?: Realm;
  readonly ownerDocument?: Realm | null;
  readonly KeyboardEvent?: EventClass;
}

const MODIFIER_FLAGS = { shiftKey: 'Shift', ctrlKey: 'Control', altKey: 'Alt', metaKey: 'Meta' };

/** Older menus go by `keyCode`. */
const KEY_CODES: Partial<Record<string, number>> = {
  ...{
    Backspace: 8,
    Tab: 9,
    Enter: 13,
    Shift: 16,
    Control: 17,
    Alt: 18,
    Escape: 27,
    ' ': 32,
    PageUp: 33,
    PageDown: 34,
  },
  ...{ End: 35, Home: 36, ArrowLeft: 37, ArrowUp: 38, ArrowRight: 39, ArrowDown: 40, Delete: 46 },
};

export function defaultKeyTarget(): KeyTarget | undefined {
  const { document, window } = globalThis as Realm;
  return document?.activeElement ?? (window?.dispatchEvent ? window : undefined);
}

/** jsdom and its like accept only events of their own class, and Node has no KeyboardEvent. */
function createEvent(target: KeyTarget, type: string, details: object): object {
  const { ownerDocument, window } = target as Realm;
  const scope = globalThis as Realm;
  const realm = window ?? (ownerDocument ?? (target as Realm)).defaultView ?? scope;
  const init = { bubbles: true, cancelable: true, composed: true };
  return realm.KeyboardEvent
    ? new realm.KeyboardEvent(type, { ...init, ...details })
    : Object.assign(new Event(type, init), details);
}

/** Sends the events that a keyboard would, for keys that are held by other means. */
export class FakeKeyboard {
  readonly #target: KeyTarget | undefined;
  readonly #repeat: Repeat | null;
  readonly #down = new Set<string>();
  #repeating: { readonly code: string; readonly timer: ReturnType<typeof setTimeout> } | null = null;

  constructor(target: KeyTarget | undefined, repeat: Repeat | null) {
    this.#target = target;
    this.#repeat = repeat;
  }

  /** Exactly these are down from now on. */
  hold(codes: readonly string[]): void {
    for (const code of this.#down) {
      if (codes.includes(code)) continue;
      this.#down.delete(code);
      if (this.#repeating?.code === code) clearTimeout(this.#repeating.timer);
      this.#send('keyup', code, false);
    }
    // Modifiers first, so that they count for a key that goes down with them.
    for (const code of [...codes.filter(isModifier), ...codes]) if (!this.#down.has(code)) this.#press(code, false);
  }

  #press(code: string, isRepeat: boolean): void {
    this.#down.add(code);
    if (this.#repeat && !isModifier(code)) {
      clearTimeout(this.#repeating?.timer);
      const timer = setTimeout(() => this.#press(code, true), isRepeat ? this.#repeat.interval : this.#repeat.delay);
      this.#repeating = { code, timer };
    }
    this.#send('keydown', code, isRepeat);
  }

  #send(type: string, code: string, repeat: boolean): void {
    const target = this.#target ?? defaultKeyTarget();
    const flags = Object.fromEntries(
      Object.entries(MODIFIER_FLAGS).map(([flag, name]) => [
        flag,
        this.#down.has(`${name}Left`) || this.#down.has(`${name}Right`),
      ]),
    ) as unknown as Modifiers;
    const key = keyOfCode(code, flags.shiftKey);
    const keyCode = KEY_CODES[key] ?? (/^(Key|Digit)/.test(code) ? code.charCodeAt(code.length - 1) : 0);
    try {
      if (!isInputStream(target))
        return void target?.dispatchEvent(createEvent(target, type, { key, code, keyCode, repeat, ...flags }) as never);
      const bytes = type === 'keydown' && bytesOfKey(code, flags);
      if (bytes && target.readable) target.push(bytes);
    } catch (error) {
      reportError(error);
    }
  }
}
