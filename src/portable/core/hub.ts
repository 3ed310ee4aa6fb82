import { createWarning, printWarning, type Warn } from '../vocabulary/warning.js';
import type { Gamepad } from '../web/gamepad.js';
import type { Device } from './device.js';
import { EventQueue } from './event-queue.js';
import { Pad, type PadOwner, type PadWatcher } from './pad.js';

/** For a device that says nothing of where it is: a virtual one, or one in a recording of version 1 or 2. FNV-1a. */
function idOfModel({ details: { name, guid, vendorId, productId } }: Device): string {
  let hash = 0x811c9dc5;
  for (const character of JSON.stringify([name, guid, vendorId, productId]))
    hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Gives the devices of one hub ids that differ. Nothing is worked out before the first is asked for. */
class DeviceIds {
  readonly #given = new WeakMap<Device, string>();
  /** Ids by port that clones have had. They keep them when the other clone is away. */
  readonly #ofClones = new Set<string>();

  of(device: Device, connected: readonly Device[]): string {
    if (!this.#given.has(device)) this.#assign([...new Set([...connected, device])]);
    return this.#given.get(device)!;
  }

  forget(device: Device): void {
    this.#given.delete(device);
  }

  #assign(devices: readonly Device[]): void {
    const offers = devices.map((device) => device.parts.ids?.() ?? [idOfModel(device)]);
    devices.forEach((device, at) => {
      if (this.#given.has(device)) return;
      const [best, byPort = best] = offers[at]! as readonly [string, string?];
      const isClone = this.#ofClones.has(byPort) || offers.filter(([other]) => other === best).length > 1;
      const wanted = isClone ? byPort : best;
      if (wanted !== best) this.#ofClones.add(wanted);
      let id = wanted;
      for (let count = 2; devices.some((other) => this.#given.get(other) === id); count++) id = `${wanted}-${count}`;
      this.#given.set(device, id);
    });
  }
}

/** What a watcher needs the hub to look out for by itself. */
export type Demand = 'nothing' | 'connections' | 'input';

/** Told of each change as it happens, perhaps from inside a driver's poll. The user's code goes through `hub.queue`. */
export interface Watcher extends PadWatcher {
  readonly demand: Demand;
  /** Whether a demand keeps the process alive. */
  readonly keepsAlive: boolean;
  /** For now it is not to be told of buttons and axes. It may change only with `demand`. */
  readonly ignoresControls?: boolean;
  /** `isFromStart`: it counts as one of the pads that the hub began with. */
  connected?(pad: Pad, isFromStart: boolean): void;
  disconnected?(pad: Pad): void;
  closed?(): void;
}

export interface Polling {
  readonly poll: () => void;
  /** Called for each device that connects, be it a pad or a member of a combined one. */
  readonly attached?: (device: Device) => void;
  /** Called once every device is up to date. */
  readonly polled?: () => void;
  /** Has `update` called whenever there may be something that is in demand. */
  readonly schedule: (demand: Demand, keepsAlive: boolean) => void;
}

/** A live object is read many times in a row, and one poll serves them all. */
const FRESH_FOR = 1;

/** Slots, polling and lifetime: the part of a manager that also runs in a browser. */
export class Hub implements PadOwner {
  readonly id = Math.random().toString(36).slice(2);
  readonly slots: (Pad | null)[] = [];
  readonly queue = new EventQueue();
  watchers: readonly Watcher[] = [];
  controlWatchers: readonly Watcher[] = [];
  /** Slots that are kept free for pads that are expected back, by who expects them. */
  readonly reservations = new Map<object, readonly number[]>();
  /** Each is asked of a device that connects, and may take it as a member of a combined pad. */
  readonly claims = new Set<{ takes(device: Device): boolean; members(): readonly Device[] }>();
  paused = false;
  closed = false;
  /** A manager puts its own in place of this. */
  warn: Warn = (code, message) => printWarning(createWarning(code, message));

  readonly #polling: Polling | null;
  #refreshers: readonly (() => void)[] = [];
  #staleAt = 0;
  #ids: DeviceIds | undefined;

  constructor(polling: Polling | null) {
    this.#polling = polling;
  }

  get pads(): Pad[] {
    return this.slots.filter((pad) => pad !== null);
  }

  attach(device: Device, isFromStart: boolean = false, slot: number | undefined = device.parts.slot): void {
    if (this.closed) return;
    this.#polling?.attached?.(device);
    if ([...this.claims].some((claim) => claim.takes(device))) return;
    const pad = new Pad(this, this.#freeSlot(slot), device);
    while (this.slots.length < pad.index) this.slots.push(null);
    this.slots[pad.index] = pad;
    this.#listRefreshers();
    for (const watcher of this.watchers) watcher.connected?.(pad, isFromStart);
    pad.setMuted(this.paused, 'connect');
    this.reschedule();
  }

  detach(pad: Pad): void {
    if (this.slots[pad.index] !== pad) return;
    this.slots[pad.index] = null;
    this.#listRefreshers();
    pad.disconnect();
    for (const watcher of this.watchers) watcher.disconnected?.(pad);
    this.reschedule();
  }

  idOf({ device }: Pick<Pad, 'device'>): string {
    const connected = [...this.pads.map((pad) => pad.device), ...[...this.claims].flatMap((claim) => claim.members())];
    return (this.#ids ??= new DeviceIds()).of(device, connected);
  }

  /** For a device that has only now told who it is. */
  forgetId(device: Device): void {
    this.#ids?.forget(device);
  }

  watch(watcher: Watcher): void {
    this.watchers = [...this.watchers, watcher];
    this.reschedule();
  }

  unwatch(watcher: Watcher): void {
    this.watchers = this.watchers.filter((other) => other !== watcher);
    this.reschedule();
  }

  /** Brings every pad up to date and runs none of the user's code. */
  readonly poll = (): void => {
    if (this.closed) return;
    this.#polling?.poll();
    for (let at = 0; at < this.#refreshers.length; at++) this.#refreshers[at]!();
    this.#polling?.polled?.();
  };

  pollIfStale(): void {
    if (performance.now() < this.#staleAt) return;
    this.poll();
    this.#staleAt = performance.now() + FRESH_FOR;
  }

  /** Polls, then delivers the events that are due. */
  readonly update = (): void => this.queue.flushAfter(this.poll);

  getGamepads(): (Gamepad | null)[] {
    this.update();
    const { slots } = this;
    const gamepads = new Array<Gamepad | null>(slots.length);
    for (let index = 0; index < slots.length; index++) gamepads[index] = slots[index]?.snapshot() ?? null;
    return gamepads;
  }

  setPaused(paused: boolean): void {
    // Input from before the change must not count as input after it.
    this.poll();
    this.paused = paused;
    for (const pad of this.pads) pad.setMuted(paused, 'pause');
    this.reschedule();
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    for (const pad of this.pads) this.detach(pad);
    this.slots.length = 0;
    this.queue.clear();
    for (const watcher of this.watchers) watcher.closed?.();
    this.watchers = [];
    this.reschedule();
  }

  /** Call when a watcher's demand changes. */
  reschedule(): void {
    this.controlWatchers = this.watchers.filter((it) => 'reported' in it && !it.ignoresControls);
    if (!this.#polling) return;
    const { pads } = this;
    const active = this.watchers.filter(({ demand }) => demand !== 'nothing');
    const wantsInput = !this.paused && pads.length > 0 && active.some(({ demand }) => demand === 'input');
    // An effect must hear of an unplug.
    const wantsConnections = active.length > 0 || pads.some(({ outputs }) => outputs.isPlaying('motors'));
    this.#polling.schedule(
      wantsInput ? 'input' : wantsConnections ? 'connections' : 'nothing',
      active.some(({ keepsAlive }) => keepsAlive),
    );
  }

  #freeSlot(slot: number | undefined): number {
    if (slot !== undefined && !this.slots[slot]) return slot;
    const reserved = [...this.reservations.values()].flat();
    let index = 0;
    while (this.slots[index] || reserved.includes(index)) index++;
    return index;
  }

  #listRefreshers(): void {
    this.#refreshers = [...new Set(this.pads.flatMap(({ device }) => device.parts.refresh ?? []))];
  }
}
