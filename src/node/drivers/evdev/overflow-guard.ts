import { closeSync, constants, openSync } from 'node:fs';
import { ioctl, requestCode, Transfer } from '../../linux/ioctl.js';

const KEY_BITMAP_SIZE = 96;
const GET_KEY_STATE = requestCode(Transfer.READ, 'E', 0x18, KEY_BITMAP_SIZE);

const keyBitmap = new Uint8Array(KEY_BITMAP_SIZE);

/**
 * Keeps a button from sticking after the kernel's buffer overflowed. SDL then asks the kernel for the keys' state, which
 * discards the key events still queued, and goes on to apply older ones that it had already read. So after button events
 * the kernel is asked again.
 */
export class OverflowGuard {
  readonly #codes: readonly number[];
  readonly #buttons: Int32Array;
  readonly #setButton: (button: number, value: number) => void;
  #descriptor: number | null = null;
  #hasNewEvents = false;
  /** Buttons that differ from the kernel's, though perhaps only because their event is on its way. */
  readonly #suspects = new Set<number>();
  /** Buttons that we have corrected and SDL still has wrong, so that it will swallow their next change. */
  readonly #corrected = new Set<number>();

  constructor(
    path: string,
    codes: readonly number[],
    buttons: Int32Array,
    setButton: (button: number, value: number) => void,
  ) {
    this.#codes = codes;
    this.#buttons = buttons;
    this.#setButton = setButton;
    try {
      this.#descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    } catch {
      // The device is gone already, which SDL will say.
    }
  }

  /** Call before a button event is applied. */
  noteEvent(button: number, value: number): void {
    this.#hasNewEvents = true;
    this.#suspects.delete(button);
    if (this.#corrected.delete(button)) this.#setButton(button, 1 - value);
  }

  /** Returns whether SDL must be polled once more, and `correct` called after that. */
  check(): boolean {
    if (this.#descriptor === null || (!this.#hasNewEvents && this.#corrected.size === 0)) return false;
    this.#hasNewEvents = false;
    try {
      ioctl(this.#descriptor, GET_KEY_STATE, keyBitmap);
    } catch {
      return false;
    }
    this.#codes.forEach((code, button) => {
      const value = (keyBitmap[code >> 3]! >> (code & 7)) & 1;
      if (value === this.#buttons[button]) return;
      if (this.#corrected.delete(button)) this.#setButton(button, value);
      else this.#suspects.add(button);
    });
    return this.#suspects.size > 0;
  }

  correct(): void {
    for (const button of this.#suspects) {
      this.#corrected.add(button);
      this.#setButton(button, 1 - this.#buttons[button]!);
    }
    this.#suspects.clear();
  }

  close(): void {
    if (this.#descriptor !== null) closeSync(this.#descriptor);
    this.#descriptor = null;
    this.#suspects.clear();
  }
}
