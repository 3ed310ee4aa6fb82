import { type Cause, followsSilence } from '../core/report.js';
import type { Binding, Control } from './bindings.js';
import { type KeyboardMouseControl, type Way, WAYS } from './keyboard-mouse/keyboard-mouse.js';
import type { PadView } from './pad-source.js';

const PUSHED = 0.6;
const LET_GO = 0.3;

function controlsPast(level: number, pad: PadView): Control[] {
  const buttons = pad.device.buttonNames.filter((_, index) => pad.buttons[index]! >= level);
  const halves = pad.device.axisNames.flatMap((name, index): Control[] =>
    Math.abs(pad.axes[index]!) >= level ? [`${name}${pad.axes[index]! > 0 ? '+' : '-'}`] : [],
  );
  return [...buttons, ...halves];
}

function asDirectional(control: Control): Binding | null {
  if (control.startsWith('dpad')) return 'dpad';
  return /^(left|right)[XY][+-]$/.test(control) ? { stick: control.startsWith('left') ? 'left' : 'right' } : null;
}

/** Waits for the next control to be pushed. What is held at the start, such as the button that asked, does not count. */
export class Capture {
  readonly #wantsDirectional: boolean;
  readonly #stale = new Map<PadView, Control[]>();
  readonly #keys: string[] = [];

  constructor(pads: readonly PadView[], wantsDirectional: boolean) {
    this.#wantsDirectional = wantsDirectional;
    for (const pad of pads) this.#stale.set(pad, controlsPast(LET_GO, pad));
  }

  /** The direction whose key is to come next, if the action has directions. */
  get nextWay(): Way | undefined {
    return this.#wantsDirectional ? WAYS[this.#keys.length] : undefined;
  }

  /** A direction takes four keys, one after another: up, down, left and right. */
  findOnKeyboardMouse(pressed: KeyboardMouseControl): Binding | null {
    if (!this.#wantsDirectional) return pressed;
    if ('key' in pressed && !this.#keys.includes(pressed.key)) this.#keys.push(pressed.key);
    const [up, down, left, right] = this.#keys;
    return right ? { keys: { up: up!, down: down!, left: left!, right } } : null;
  }

  /** The controls that have been pushed since the start. */
  pushedOn(pad: PadView, cause: Cause): Control[] {
    // A pedal that a pause sends to its rest was pushed by nobody.
    const isPlayers = !followsSilence(cause) && !pad.isNeutral;
    const stillHeld = controlsPast(LET_GO, pad);
    const stale = stillHeld.filter((control) => !isPlayers || this.#stale.get(pad)?.includes(control));
    this.#stale.set(pad, stale);
    return controlsPast(PUSHED, pad).filter((control) => !stale.includes(control));
  }

  findAmong(fresh: readonly Control[]): Binding | null {
    return (this.#wantsDirectional ? fresh.map(asDirectional).find(Boolean) : fresh[0]) ?? null;
  }
}
