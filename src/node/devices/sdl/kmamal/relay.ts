import { tryTo } from '../../../../portable/util/debug.js';
import type { Warn } from '../../../../portable/vocabulary/warning.js';
import { loadModule } from '../../../system/load-module.js';
import { type EventBatch, EventType, putBack } from '../events.js';
import { deafToHotplug, OVERRIDE_PRIORITY, whileStarting } from '../hints.js';
import { type Sdl, Subsystem } from '../library.js';
import type { KmamalPackage } from './package.js';

interface Addon {
  events_poll: (handleEvent: unknown) => void;
}

interface OpenDevices {
  readonly joystickInstances: { readonly byId: Map<number, unknown> };
  readonly controllerInstances: { readonly byId: Map<number, unknown> };
}

const AUTO_UPDATE = 'SDL_AUTO_UPDATE_JOYSTICKS';

const isHotplug = (type: number): boolean => type === EventType.DEVICE_ADDED || type === EventType.DEVICE_REMOVED;

/** Whether @kmamal/sdl runs on this very library: it starts SDL's sensors, which we never do. */
function isKmamalRunning(sdl: Sdl): boolean {
  return sdl.WasInit(Subsystem.SENSOR) !== 0;
}

/** SDL reads the udev hint only as its joysticks start, so they are restarted unless the program is using one. */
export function reviveHotplug(sdl: Sdl, kmamal: KmamalPackage, warn: Warn): void {
  if (!isKmamalRunning(sdl) || !deafToHotplug.delete(sdl)) return;
  const { joystickInstances, controllerInstances } = loadModule(kmamal.globals) as OpenDevices;
  if (joystickInstances.byId.size + controllerInstances.byId.size > 0) {
    warn(
      'NO_HOTPLUG',
      'Pads plugged in later will not be found: udevd is not running and @kmamal/sdl already has a device open. ' +
        'Set SDL_JOYSTICK_DISABLE_UDEV=1 in the environment.',
    );
    return;
  }
  sdl.QuitSubSystem(Subsystem.GAMECONTROLLER);
  sdl.QuitSubSystem(Subsystem.JOYSTICK);
  whileStarting(sdl, () => [Subsystem.JOYSTICK, Subsystem.GAMECONTROLLER].forEach((part) => sdl.InitSubSystem(part)));
  sdl.ClearError();
  // Makes it read the device list again, since every instance id is new.
  (loadModule(kmamal.entry) as { controller: { addMappings(lines: []): void } }).controller.addMappings([]);
}

/**
 * Shares SDL's one event queue with @kmamal/sdl. We read each joystick event first and put back, just before its pump
 * runs, those that it would act on. An SDL event watch cannot do this job: it runs on any thread that posts an event,
 * and would deadlock waiting for JavaScript.
 */
export class KmamalRelay {
  readonly #sdl: Sdl;
  readonly #globalsPath: string;
  readonly #owed: Int32Array[] = [];
  #unwrap: (() => void) | undefined;
  /** Null until @kmamal/sdl runs. */
  #open: OpenDevices | null = null;

  /** A program can import it at any time, whichever driver is ours. */
  constructor(sdl: Sdl, kmamal: KmamalPackage, poll: () => void) {
    this.#sdl = sdl;
    this.#globalsPath = kmamal.globals;
    // Loading the addon starts nothing, and its pump must be wrapped before it first runs.
    tryTo("load @kmamal/sdl's addon", () => this.#wrapPump(loadModule(kmamal.addon) as Addon, poll));
  }

  keep(batch: EventBatch): void {
    if (!this.#open) return;
    for (let event = 0; event < batch.length; event++) {
      const type = batch.type(event);
      if (isHotplug(type) || this.#isWanted(type, batch.instanceId(event))) this.#owed.push(batch.copy(event));
    }
  }

  close(): void {
    this.#unwrap?.();
    if (this.#open) this.#sdl.SetHintWithPriority(AUTO_UPDATE, '1', OVERRIDE_PRIORITY);
    this.#handOver();
  }

  #wrapPump(addon: Addon, poll: () => void): void {
    const pump = addon.events_poll;
    addon.events_poll = (handleEvent) => {
      if (this.#start()) poll();
      this.#handOver();
      pump.call(addon, handleEvent);
    };
    this.#unwrap = () => (addon.events_poll = pump);
    this.#start();
  }

  #start(): boolean {
    if (!this.#open && isKmamalRunning(this.#sdl)) {
      this.#open = loadModule(this.#globalsPath) as OpenDevices;
      // Or else its pump would read the devices again, and keep what it found.
      this.#sdl.SetHintWithPriority(AUTO_UPDATE, '0', OVERRIDE_PRIORITY);
    }
    return this.#open !== null;
  }

  /** Its pump throws on input from a device that nobody has open. */
  #isWanted(type: number, instanceId: number): boolean {
    // An added device's event holds a list position, not an instance id.
    if (!this.#open || type === EventType.DEVICE_ADDED) return false;
    const { joystickInstances, controllerInstances } = this.#open;
    if (controllerInstances.byId.has(instanceId)) return true;
    return type < EventType.FIRST_CONTROLLER_EVENT && joystickInstances.byId.has(instanceId);
  }

  #handOver(): void {
    // One serves for all that only change its list: it lists every device anew for each, which leaks on SDL 2.32.
    const lastHotplug = this.#owed.findLast((event) => isHotplug(event[0]!));
    for (const event of this.#owed) {
      if (event === lastHotplug || this.#isWanted(event[0]!, event[2]!)) putBack(this.#sdl, event);
    }
    this.#owed.length = 0;
  }
}
