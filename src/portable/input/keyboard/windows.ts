/** Keys and the mouse from a page, or from a window of @kmamal/sdl. */
import { codeOfUsage, isModifier } from './key-codes.js';
import { followPointer, type KeyboardMouse, MOUSE_BUTTONS } from './keyboard-mouse.js';

export interface Wanted {
  readonly keyboard: boolean;
  readonly mouse: boolean;
}

export interface DomTarget {
  addEventListener(type: string, listener: (event: object) => void, options?: { passive?: boolean }): void;
  removeEventListener(type: string, listener: (event: object) => void): void;
}

export interface Emitter {
  on(type: never, listener: never): unknown;
}

type Listeners<Event> = Record<string, (event: Event) => void>;

/** The bit of each of `MOUSE_BUTTONS` in `MouseEvent.buttons`. */
const BUTTON_BITS = [1, 4, 2, 8, 16];

type DomEvent = Record<'button' | 'buttons' | 'deltaX' | 'deltaY', number> &
  Partial<Record<'movementX' | 'movementY' | 'clientX' | 'clientY', number>> & {
    code: string;
    repeat: boolean;
    isTrusted: boolean;
  };

function addAll(target: DomTarget, listeners: Listeners<DomEvent>): () => void {
  const pairs = Object.entries(listeners as Listeners<object>);
  for (const [type, listener] of pairs) target.addEventListener(type, listener, { passive: true });
  return () => pairs.forEach(([type, listener]) => target.removeEventListener(type, listener));
}

/** Each function here returns one that stops listening. */
export function listenToDom(target: DomTarget, keyboardMouse: KeyboardMouse, wanted: Wanted): () => void {
  const pointer = followPointer(keyboardMouse);
  const keyboard: Listeners<DomEvent> = {
    keydown: ({ code, repeat }) => void (code && !repeat && keyboardMouse.setKey(code, true)),
    keyup({ code }) {
      keyboardMouse.setKey(code, false);
      // macOS sends no keyup for a key that is let go while Command is down.
      if (code?.startsWith('Meta'))
        for (const held of keyboardMouse.keys) if (!isModifier(held)) keyboardMouse.setKey(held, false);
    },
  };
  const mouseup: Listeners<DomEvent> = {
    mouseup: ({ button }) => keyboardMouse.setButton(MOUSE_BUTTONS[button], false),
  };
  const mouse: Listeners<DomEvent> = {
    ...mouseup,
    mousedown: ({ button }) => keyboardMouse.setButton(MOUSE_BUTTONS[button], true),
    wheel: ({ deltaX = 0, deltaY = 0 }) => keyboardMouse.turnWheel(deltaX, deltaY),
    mousemove({ movementX, movementY = 0, clientX: x = 0, clientY: y = 0, buttons, isTrusted }) {
      // A context menu, or a drag, takes the mouseup away from the page.
      if (isTrusted)
        MOUSE_BUTTONS.forEach((name, at) => buttons & BUTTON_BITS[at]! || keyboardMouse.setButton(name, false));
      if (movementX === undefined) pointer({ x, y });
      else keyboardMouse.move(movementX, movementY);
    },
  };
  const blur: Listeners<DomEvent> = { blur: () => keyboardMouse.releaseAll() };
  const stops = [addAll(target, { ...blur, ...(wanted.keyboard && keyboard), ...(wanted.mouse && mouse) })];

  // A document hears of no blur, and an element of no button that is let go outside it.
  const { ownerDocument = target } = target as { ownerDocument?: object | null };
  const { defaultView: window } = (ownerDocument ?? target) as { defaultView?: DomTarget };
  if (window) stops.push(addAll(window, { ...blur, ...(wanted.mouse && mouseup) }));
  return () => stops.forEach((stop) => stop());
}

type SdlEvent = Record<'scancode' | 'repeat' | 'button' | 'x' | 'y' | 'dx' | 'dy', number>;

export function listenToSdlWindow(window: Emitter, keyboardMouse: KeyboardMouse, wanted: Wanted): () => void {
  const pointer = followPointer(keyboardMouse);
  const setKey = (scancode: number, isDown: boolean): void => {
    const code = codeOfUsage(scancode);
    if (code) keyboardMouse.setKey(code, isDown);
  };
  const keyboard: Listeners<SdlEvent> = {
    keyDown: ({ scancode, repeat }) => void (!repeat && setKey(scancode, true)),
    keyUp: ({ scancode }) => setKey(scancode, false),
  };
  const mouse: Listeners<SdlEvent> = {
    mouseButtonDown: ({ button }) => keyboardMouse.setButton(MOUSE_BUTTONS[button - 1], true),
    mouseButtonUp: ({ button }) => keyboardMouse.setButton(MOUSE_BUTTONS[button - 1], false),
    // SDL counts away from the user as positive.
    mouseWheel: ({ dx, dy }) => keyboardMouse.turnWheel(dx, -dy),
    mouseMove: pointer,
    leave: () => pointer(null),
  };
  const release = (): void => keyboardMouse.releaseAll();
  const pairs = Object.entries({
    blur: release,
    close: release,
    ...(wanted.keyboard && keyboard),
    ...(wanted.mouse && mouse),
  });
  const emitter = window as unknown as Record<
    'on' | 'off',
    (type: string, listener: (event: SdlEvent) => void) => void
  >;
  for (const [type, listener] of pairs) emitter.on(type, listener);
  return () => pairs.forEach(([type, listener]) => emitter.off(type, listener));
}
