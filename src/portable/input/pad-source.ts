import { type DeviceDetails, NO_VALUE } from '../core/device.js';
import type { Hub } from '../core/hub.js';
import type { Pad } from '../core/pad.js';
import type { Cause, Report } from '../core/report.js';
import type { Demand, Watcher } from '../core/watcher.js';
import { installedHub } from '../globals/installation.js';
import { type AxisName, type ButtonName, namesOfNative } from '../vocabulary/controls.js';
import type { DeviceHardware } from '../vocabulary/hardware.js';
import type {
  GamepadEffectParameters,
  GamepadHapticEffectType,
  GamepadHapticsResult,
} from '../web/gamepad-haptic-actuator.js';

interface Actuator {
  readonly effects?: readonly string[];
  playEffect(type: GamepadHapticEffectType, parameters: GamepadEffectParameters): Promise<GamepadHapticsResult>;
}

/** A pad's present state, whether it comes from a hub or from a browser. */
export interface PadView {
  readonly index: number;
  readonly live: { readonly id: string; readonly vibrationActuator?: Actuator | null };
  readonly device: {
    readonly buttonNames: readonly ButtonName[];
    readonly axisNames: readonly AxisName[];
    readonly details?: DeviceDetails;
    readonly hardware?: DeviceHardware;
    readonly rests?: Float64Array;
  };
  /** Its manager is paused, or it is silent. */
  readonly isNeutral?: boolean;
  readonly deviceId?: string;
  readonly buttons: Float64Array;
  readonly axes: Float64Array;
  readonly positions: Float64Array;
  readonly timestamp?: number;
}

export interface PadListener {
  connected(pad: PadView): void;
  changed(pad: PadView, cause: Cause): void;
  /** It has another mapping or calibration, or has gained its sensors. */
  detailsChanged?(pad: PadView): void;
  disconnected(pad: PadView): void;
  /** The manager has been closed. */
  closed?(): void;
}

interface NativeGamepad {
  readonly id: string;
  readonly vibrationActuator?: Actuator | null;
  readonly buttons: readonly { readonly value: number }[];
  readonly axes: readonly number[];
}

interface NativeScope {
  readonly navigator?: { getGamepads?(): readonly (NativeGamepad | null)[] };
}

const NO_PADS: readonly null[] = [];

export function hasNativeApi(): boolean {
  return (globalThis as NativeScope).navigator?.getGamepads !== undefined;
}

/** A browser shows only the state at each poll, so a tap between two is lost there. */
class NativePads {
  readonly #views: (PadView | null)[] = [];
  readonly #listener: PadListener;

  constructor(listener: PadListener) {
    this.#listener = listener;
  }

  update(gamepads: readonly (NativeGamepad | null)[]): void {
    for (let index = 0; index < Math.max(gamepads.length, this.#views.length); index++) {
      const gamepad = gamepads[index];
      const known = this.#views[index];
      if (known && known.live.id !== gamepad?.id) {
        this.#views[index] = null;
        this.#listener.disconnected(known);
      }
      const view = this.#views[index];
      if (gamepad) this.#copy(gamepad, view ?? this.#connect(gamepad, index), view ? 'input' : 'connect');
    }
  }

  #connect({ id, buttons, axes, vibrationActuator }: NativeGamepad, index: number): PadView {
    const device = namesOfNative(buttons.length, axes.length);
    const view = {
      index,
      live: { id, vibrationActuator },
      device,
      buttons: new Float64Array(device.buttonNames.length),
      axes: new Float64Array(device.axisNames.length),
      positions: new Float64Array(device.axisNames.length).fill(NO_VALUE),
    };
    this.#views[index] = view;
    this.#listener.connected(view);
    return view;
  }

  #copy({ buttons, axes }: NativeGamepad, view: PadView, cause: Cause): void {
    for (let at = 0; at < view.buttons.length; at++) view.buttons[at] = buttons[at]?.value ?? 0;
    for (let at = 0; at < view.axes.length; at++) view.axes[at] = axes[at] ?? 0;
    // A browser shows 0 for an axis that has not moved yet.
    for (let at = 0; at < view.axes.length; at++)
      if (view.axes[at] !== 0 || !Number.isNaN(view.positions[at])) view.positions[at] = view.axes[at]!;
    this.#listener.changed(view, cause);
  }
}

/** Follows the given hub, or else whichever is installed, or else the runtime's own `navigator.getGamepads`. */
export class PadSource implements Watcher {
  readonly keepsAlive = true;
  demand: Demand = 'nothing';
  readonly #chosen: Hub | undefined;
  readonly #listener: PadListener;
  readonly #native: NativePads;
  #hub: Hub | null = null;

  constructor(hub: Hub | undefined, listener: PadListener) {
    this.#chosen = hub;
    this.#listener = listener;
    this.#native = new NativePads(listener);
  }

  poll(): void {
    const hub = this.#chosen ?? installedHub();
    if (hub !== this.#hub) this.#follow(hub);
    if (hub) hub.poll();
    else this.#native.update((globalThis as NativeScope).navigator?.getGamepads?.() ?? NO_PADS);
  }

  /** Has the hub poll by itself, for a program that waits instead of calling `update()`. */
  setWaiting(isWaiting: boolean): void {
    this.demand = isWaiting ? 'input' : 'nothing';
    this.#hub?.reschedule();
  }

  /** Null while it reads the runtime's own API, which only a poll tells of anything. */
  get hub(): Hub | null {
    return this.#hub;
  }

  close(): void {
    this.#follow(null);
  }

  connected(pad: Pad): void {
    this.#listener.connected(pad);
  }

  disconnected(pad: Pad): void {
    this.#listener.disconnected(pad);
  }

  reported(pad: Pad, { cause }: Report): void {
    this.#listener.changed(pad, cause);
  }

  closed(): void {
    this.#listener.closed?.();
  }

  detailsChanged(pad: Pad): void {
    this.#listener.detailsChanged?.(pad);
  }

  #follow(hub: Hub | null): void {
    this.#native.update(NO_PADS);
    this.#hub?.unwatch(this);
    for (const pad of this.#hub?.pads ?? []) this.disconnected(pad);
    this.#hub = hub;
    for (const pad of hub?.pads ?? []) this.connected(pad);
    hub?.watch(this);
  }
}
