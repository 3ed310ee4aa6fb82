import type { EventEmitter } from 'eventemitter3';
import type { Battery } from '../vocabulary/battery.js';
import { isPressed } from '../vocabulary/controls.js';
import { ConnectionEvents } from './connection-events.js';
import { INPUT_EVENTS, type PadEvents } from './events.js';
import type { Demand, Hub, Watcher } from './hub.js';
import type { Pad } from './pad.js';
import { type Cause, followsSilence, type Report } from './report.js';

type Emitter = Pick<EventEmitter<PadEvents>, 'emit' | 'listenerCount'>;

/** Turns a hub's changes into a manager's events. While nobody listens, it makes none. */
export class InputEvents implements Watcher {
  readonly keepsAlive = true;
  demand: Demand = 'nothing';
  readonly #hub: Hub;
  readonly #emitter: Emitter;

  constructor(hub: Hub, emitter: Emitter) {
    this.#hub = hub;
    this.#emitter = emitter;
    hub.watch(this);
  }

  get ignoresControls(): boolean {
    return this.demand !== 'input';
  }

  listenersChanged(): void {
    const has = (event: keyof PadEvents): boolean => this.#emitter.listenerCount(event) > 0;
    this.demand = INPUT_EVENTS.some(has) ? 'input' : has('batterychange') ? 'connections' : 'nothing';
    this.#hub.reschedule();
  }

  reported(pad: Pad, report: Report): void {
    for (let at = 0; at < report.length; at++) {
      if (report.isAxis(at)) this.#axisChanged(pad, report.index(at));
      else this.#buttonChanged(pad, report.index(at), report.cause);
    }
  }

  #buttonChanged(pad: Pad, button: number, cause: Cause): void {
    const previous = pad.buttonsBefore[button]!;
    const value = pad.buttons[button]!;
    const event = { gamepad: pad.live, button, name: pad.device.buttonNames[button]!, value, timestamp: pad.timestamp };
    this.#hub.queue.push(() => this.#emitter.emit('buttonchange', event));
    if (isPressed(value) === isPressed(previous) || (isPressed(value) && followsSilence(cause))) return;
    this.#hub.queue.push(() => this.#emitter.emit(isPressed(value) ? 'buttondown' : 'buttonup', event));
  }

  #axisChanged(pad: Pad, axis: number): void {
    const event = {
      gamepad: pad.live,
      axis,
      name: pad.device.axisNames[axis]!,
      value: pad.axes[axis]!,
      timestamp: pad.timestamp,
    };
    this.#hub.queue.push(() => this.#emitter.emit('axismove', event));
  }

  batteryChanged({ live, battery: { level } }: Pad, previous: Battery): void {
    if (level === previous.level) return;
    this.#hub.queue.push(() => this.#emitter.emit('batterychange', { gamepad: live, level }));
  }
}

/** Has an emitter send all of a hub's pad events. */
export class EmitterEvents {
  readonly #hub: Hub;
  readonly #watchers: readonly [InputEvents, ConnectionEvents];

  constructor(hub: Hub, emitter: Pick<EventEmitter<PadEvents>, 'emit' | 'listenerCount'>) {
    this.#hub = hub;
    this.#watchers = [
      new InputEvents(hub, emitter),
      new ConnectionEvents(hub, {
        countsListeners: true,
        hasListener: (type) => emitter.listenerCount(type) > 0,
        dispatch: (type, gamepad) => emitter.emit(type, { gamepad }),
      }),
    ];
    this.listenersChanged();
  }

  listenersChanged(): void {
    for (const watcher of this.#watchers) watcher.listenersChanged();
  }

  stop(): void {
    for (const watcher of this.#watchers) this.#hub.unwatch(watcher);
  }
}
