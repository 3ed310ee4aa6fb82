import { EventQueue } from '../core/event-queue.js';
import type { Hub } from '../core/hub.js';
import type { Manager } from '../core/manager.js';
import type { Pad } from '../core/pad.js';
import { type Cause, followsSilence } from '../core/report.js';
import { hubOf, installListeners } from '../globals/installation.js';
import { anInteger, anObject, aNumber, checkOptions, invalid, satisfying } from '../util/arguments.js';
import type { Closable } from '../util/closable.js';
import type { AxisName, ButtonName } from '../vocabulary/controls.js';
import { type Control, isControl } from './bindings/bindings.js';
import { placeOn } from './bindings/menu-buttons.js';
import {
  defaultKeyTarget,
  FakeKeyboard,
  isInputStream,
  type KeyTarget,
  type Repeat,
} from './keyboard/fake-keyboard.js';
import { aKeyCode } from './keyboard/key-codes.js';
import { PadSource } from './pad-source.js';

export interface EmulateKeysOptions {
  /** Where the events go, or a terminal's input stream, whose readers get the keys' bytes. By default a page's focused element, or else `window`. */
  target?: KeyTarget;
  /** By default the installed manager, or in a browser the native API. */
  manager?: Manager;
  /** Only the pad in this slot; by default all. */
  index?: number;
  /** Repeats the latest key while it is held, as a keyboard does. By default after 400 ms, and then every 100. */
  repeat?: boolean | { delay?: number; interval?: number };
}

export interface KeyEmulation extends Closable {
  /** Releases every key until `resume()`. */
  pause(): void;
  resume(): void;
}

/** A stick that hovers at the threshold must not type. */
const [PRESS_AT, RELEASE_AT] = [0.5, 0.4];

const OPTIONS = {
  target: satisfying<KeyTarget>(
    "an EventTarget or a terminal's input stream",
    (value) => isInputStream(value) || typeof (value as EventTarget | null)?.dispatchEvent === 'function',
  ),
  manager: hubOf,
  index: anInteger(0),
  repeat(value: unknown, subject: string): Repeat | null {
    const given =
      typeof value === 'boolean'
        ? {}
        : checkOptions(subject, value, { delay: aNumber(0, 60_000), interval: aNumber(1, 60_000) });
    return value === false ? null : { delay: 400, interval: 100, ...given };
  },
};

function valueOf(control: Control, pad: Pad): number {
  const { device, buttons, positions } = pad;
  if (!/[+-]$/.test(control)) return buttons[device.buttonNames.indexOf(placeOn(pad, control) as ButtonName)] ?? 0;
  return (
    (positions[device.axisNames.indexOf(control.slice(0, -1) as AxisName)] || 0) * (control.endsWith('+') ? 1 : -1)
  );
}

class Emulation implements KeyEmulation {
  readonly #keys: readonly (readonly [Control, string])[];
  readonly #keyboard: FakeKeyboard;
  readonly #source: PadSource;
  readonly #queue = new EventQueue();
  /** Each pad's held controls, and whether each types: one that was held through a lost link does not. */
  readonly #held = new Map<Pad, Map<Control, boolean>>();
  #announced = '';
  #isPaused = false;

  constructor(keys: readonly (readonly [Control, string])[], keyboard: FakeKeyboard, hub?: Hub, index?: number) {
    this.#keys = keys;
    this.#keyboard = keyboard;
    this.#source = new PadSource(hub, {
      connected: (pad) => {
        if ((index ?? pad.index) === pad.index) this.#held.set(pad, new Map());
        this.#read(pad, 'input');
      },
      reported: (pad, { cause }) => this.#read(pad, cause),
      disconnected: (pad) => this.#held.delete(pad) && this.#announce(),
    });
    this.#source.setWaiting(true);
    installListeners.add(this.#follow);
    this.#follow();
  }

  #read(pad: Pad, cause: Cause): void {
    const held = this.#held.get(pad);
    if (!held) return;
    for (const [control] of this.#keys) {
      if (pad.isNeutral || valueOf(control, pad) < (held.has(control) ? RELEASE_AT : PRESS_AT)) held.delete(control);
      else if (!held.has(control)) held.set(control, !followsSilence(cause));
    }
    this.#announce();
  }

  pause(): void {
    this.#setPaused(true);
  }

  resume(): void {
    this.#setPaused(false);
  }

  close(): void {
    installListeners.delete(this.#follow);
    this.#source.close();
    this.#queue.flush();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  readonly #follow = (): void => this.#source.poll();

  #setPaused(isPaused: boolean): void {
    this.#source.hub?.poll();
    this.#isPaused = isPaused;
    this.#announce();
    this.#queue.flush();
  }

  /** The page's listeners must not run inside a poll. The queue is our own because a hub that closes drops its. */
  #announce(): void {
    const isHeld = (control: Control): boolean => [...this.#held.values()].some((held) => held.get(control));
    const codes = this.#isPaused ? [] : this.#keys.filter(([control]) => isHeld(control)).map(([, code]) => code);
    if (codes.join() === this.#announced) return;
    this.#announced = codes.join();
    this.#queue.push(() => this.#keyboard.hold(codes));
    this.#source.hub?.queue.push(() => this.#queue.flush());
  }
}

/**
 * Has pads dispatch `keydown` and `keyup`. Each value is a `KeyboardEvent.code`. It keeps the process alive until it is closed.
 *
 * @example
 * emulateKeys({ south: 'Enter', dpadUp: 'ArrowUp' }, { target: process.stdin });
 */
export function emulateKeys(keys: Partial<Record<Control, string>>, options?: EmulateKeysOptions): KeyEmulation {
  const pairs = Object.entries(anObject(keys, 'emulateKeys: keys')).map(([control, code]) => {
    if (!isControl(control))
      throw invalid('emulateKeys: a control', 'a button such as "south" or an axis half such as "leftX+"', control);
    return [control, aKeyCode(code, `emulateKeys: keys.${control}`)] as const;
  });
  const { target, manager, index, repeat = null } = checkOptions('emulateKeys', options, OPTIONS);
  if (!target && !defaultKeyTarget())
    throw new TypeError('emulateKeys: there is no window, so the option target is needed');
  return new Emulation(pairs, new FakeKeyboard(target, repeat), manager, index);
}
