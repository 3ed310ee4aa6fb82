/** In the order of `MouseEvent.button`. */
export const MOUSE_BUTTONS = ['left', 'middle', 'right', 'back', 'forward'] as const;
export const WAYS = ['up', 'down', 'left', 'right'] as const;

export type MouseButton = (typeof MOUSE_BUTTONS)[number];
export type Way = (typeof WAYS)[number];

/** Something on the keyboard or the mouse that is either down or not. */
export type KeyboardMouseControl = { readonly key: string } | { readonly mouse: MouseButton } | { readonly wheel: Way };

export interface KeyboardMouseListener {
  /** `pressed` is what went down, if anything did. */
  changed(pressed: KeyboardMouseControl | null): void;
  moved(): void;
}

/** Pixels between two updates, so that a nudged desk does not count as using the mouse. */
const DELIBERATE_MOVE = 3;

const USUAL_OPPOSITES = ['ArrowLeft ArrowRight', 'ArrowUp ArrowDown', 'KeyA KeyD', 'KeyW KeyS'];

/** The state of the keyboard and the mouse. */
export class KeyboardMouse {
  readonly keys = new Set<string>();
  /** Those of `keys` that come from a terminal that reports no releases, where auto-repeat looks like a press. */
  readonly inferredKeys = new Set<string>();
  /** Those of `keys` that a terminal has sent only once, and that may well have been let go. */
  readonly presumedKeys = new Set<string>();
  /** Pairs of keys that no hand holds at once, each as two codes with a space between. */
  readonly opposites = new Set(USUAL_OPPOSITES);
  readonly buttons = new Set<MouseButton>();
  /** A turn is held for one update. */
  readonly wheel = new Set<Way>();
  /** Between the last two updates. */
  x = 0;
  y = 0;
  readonly #listener: KeyboardMouseListener;
  #pendingX = 0;
  #pendingY = 0;
  #hasTurned = false;

  constructor(listener: KeyboardMouseListener) {
    this.#listener = listener;
  }

  setKey(key: string, isDown: boolean): void {
    this.#set(this.keys, key, isDown && { key });
    if (!isDown) this.inferredKeys.delete(key);
  }

  confirmKey(key: string): void {
    if (this.presumedKeys.delete(key)) this.#listener.changed(null);
  }

  oppositesOf(key: string): string[] {
    return [...this.opposites]
      .map((pair) => pair.split(' '))
      .flatMap(([a, b]) => (a === key ? b! : b === key ? a! : []));
  }

  setButton(mouse: MouseButton | undefined, isDown: boolean): void {
    if (mouse) this.#set(this.buttons, mouse, isDown && { mouse });
  }

  /** Down and right are positive. Each call is a press of its own. */
  turnWheel(x: number, y: number): void {
    if (!x && !y) return;
    const wheel = Math.abs(y) >= Math.abs(x) ? (y < 0 ? 'up' : 'down') : x < 0 ? 'left' : 'right';
    this.#hasTurned = true;
    this.#set(this.wheel, wheel, false);
    this.#set(this.wheel, wheel, { wheel });
  }

  move(x: number, y: number): void {
    this.#pendingX += x;
    this.#pendingY += y;
    if (Math.hypot(this.#pendingX, this.#pendingY) >= DELIBERATE_MOVE) this.#listener.moved();
  }

  releaseAll(): void {
    for (const held of [this.keys, this.inferredKeys, this.presumedKeys, this.buttons, this.wheel]) held.clear();
    this.#pendingX = this.#pendingY = 0;
    this.#listener.changed(null);
  }

  /** Call before each update's answers are taken. */
  latch(): void {
    const hasWheelStopped = !this.#hasTurned && this.wheel.size > 0;
    const hasMoveChanged = this.x !== this.#pendingX || this.y !== this.#pendingY;
    if (hasWheelStopped) this.wheel.clear();
    this.x = this.#pendingX;
    this.y = this.#pendingY;
    this.#pendingX = this.#pendingY = 0;
    this.#hasTurned = false;
    if (hasWheelStopped || hasMoveChanged) this.#listener.changed(null);
  }

  #set<Name>(held: Set<Name>, name: Name, pressed: KeyboardMouseControl | false): void {
    if (held.has(name) === (pressed !== false)) return;
    if (pressed) held.add(name);
    else held.delete(name);
    this.#listener.changed(pressed || null);
  }
}

/** For a source that gives the pointer's place and not its movement. `null` forgets the place. */
export function followPointer(
  keyboardMouse: KeyboardMouse,
): (place: { readonly x: number; readonly y: number } | null) => void {
  let last: { readonly x: number; readonly y: number } | null = null;
  return (place) => {
    if (last && place) keyboardMouse.move(place.x - last.x, place.y - last.y);
    last = place && { x: place.x, y: place.y };
  };
}
