/** Types for the globals that the shim adds. Where TypeScript's DOM library is loaded, its own declarations stand. */
import type { GamepadButton as ShimButton } from '../portable/web/gamepad-button.js';
import type { ConnectionEventType, GamepadEvent as ShimEvent } from '../portable/web/gamepad-event.js';
import type { GamepadHapticActuator as ShimActuator } from '../portable/web/gamepad-haptic-actuator.js';
import type { Gamepad as ShimGamepad } from '../portable/web/gamepad.js';

type UnlessDom<Type> = typeof globalThis extends { document: unknown } ? object : Type;

type Public<Class> = { [Member in keyof Class]: Class[Member] };

/** Named out here because, once bundled, the classes' own names would mean the globals inside `declare global`. */
interface Classes {
  Gamepad: typeof ShimGamepad;
  GamepadButton: typeof ShimButton;
  GamepadEvent: typeof ShimEvent;
  GamepadHapticActuator: typeof ShimActuator;
}

type Instances = { [Name in keyof Classes]: Public<InstanceType<Classes[Name]>> };

interface ShimNavigator {
  getGamepads(): (ShimGamepad | null)[];
}

interface ShimWindow {
  ongamepadconnected: ((event: ShimEvent) => void) | null;
  ongamepaddisconnected: ((event: ShimEvent) => void) | null;
  addEventListener(
    type: ConnectionEventType,
    listener: (event: ShimEvent) => void,
    options?: Parameters<EventTarget['addEventListener']>[2],
  ): void;
  addEventListener(...values: Parameters<EventTarget['addEventListener']>): void;
  removeEventListener(
    type: ConnectionEventType,
    listener: (event: ShimEvent) => void,
    options?: Parameters<EventTarget['removeEventListener']>[2],
  ): void;
  removeEventListener(...values: Parameters<EventTarget['removeEventListener']>): void;
  dispatchEvent(event: Event): boolean;
}

/* eslint-disable @typescript-eslint/no-empty-object-type -- only an interface merges with the DOM library's */
declare global {
  interface Navigator extends UnlessDom<ShimNavigator> {}
  interface Window extends UnlessDom<ShimWindow> {}
  interface Gamepad extends UnlessDom<Instances['Gamepad']> {}
  interface GamepadButton extends UnlessDom<Instances['GamepadButton']> {}
  interface GamepadEvent extends UnlessDom<Instances['GamepadEvent']> {}
  interface GamepadHapticActuator extends UnlessDom<Instances['GamepadHapticActuator']> {}

  // A variable can be declared twice only with the same type, so a browser library's declaration is repeated.
  var navigator: typeof globalThis extends { onmessage: unknown; navigator: infer Dom } ? Dom : Navigator;
  var window: Window & typeof globalThis;
  var Gamepad: typeof globalThis extends { onmessage: unknown; Gamepad: infer Dom } ? Dom : Classes['Gamepad'];
  var GamepadButton: typeof globalThis extends { onmessage: unknown; GamepadButton: infer Dom }
    ? Dom
    : Classes['GamepadButton'];
  var GamepadEvent: typeof globalThis extends { onmessage: unknown; GamepadEvent: infer Dom }
    ? Dom
    : Classes['GamepadEvent'];
  var GamepadHapticActuator: typeof globalThis extends { onmessage: unknown; GamepadHapticActuator: infer Dom }
    ? Dom
    : Classes['GamepadHapticActuator'];

  function requestAnimationFrame(callback: (time: number) => void): number;
  function cancelAnimationFrame(handle: number): void;
}
