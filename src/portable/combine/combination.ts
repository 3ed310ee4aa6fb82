import { type ControlName, Device, type DeviceDetails, NO_VALUE } from '../core/device.js';
import { Hub, type Watcher } from '../core/hub.js';
import { Pad } from '../core/pad.js';
import type { Cause } from '../core/report.js';
import { anInteger, aString } from '../util/arguments.js';
import { UNKNOWN_BATTERY } from '../vocabulary/battery.js';
import { type DeviceFilter, isUsbIdFilter, matchesAny } from '../vocabulary/device-filter.js';
import { sharedHaptics, SharedHardware } from './outputs.js';
import { Places } from './places.js';

export interface CombineOptions {
  /** The members share the standard controls, and the strongest value wins. */
  overlap?: boolean;
}

/** Several devices that are listed as one pad. */
export interface CombinedGamepad<Index extends number | null = number> {
  /** In `getGamepads()`. It is the one that the first member had, and null until that is there. */
  readonly index: Index;
  /** What the combined pad calls a control of a member, whose number is its place in the list that was combined. */
  nameOf(member: number, control: ControlName): ControlName | null;
  /** Lists the members again, at the indices that they had. */
  split(): void;
}

interface Seat {
  /** A filter or a `deviceId`, unless the member was given by its index. */
  readonly wanted?: DeviceFilter;
  /** Of the member that has it, or had it last. */
  deviceId?: string;
  device?: Device;
  /** Where that was listed. */
  slot?: number;
}

/** Lower is better: the device's own seat, then one for its model before one for its maker, and an empty one before a lost member's. */
function rankOf({ wanted, deviceId: holder }: Seat, device: Device, deviceId: string): number {
  if (holder === deviceId || wanted === deviceId) return 0;
  if (wanted === undefined || device.parts.isCombined || !matchesAny([wanted], device.details)) return Infinity;
  const isMakers = typeof wanted === 'string' && isUsbIdFilter(wanted) && !wanted.includes(':');
  return (isMakers ? 3 : 1) + (holder === undefined ? 0 : 1);
}

/** For each control of the combined pad, the members' controls that move it. */
type Sources = readonly (readonly { readonly pad: Pad; readonly index: number }[])[];

/** The members live in a hub of their own, so that each is still lost, silent or at rest as any pad is. */
export class Combination implements CombinedGamepad<number | null> {
  index: number | null = null;
  readonly #outer: Hub;
  readonly #inner = new Hub(null);
  readonly #members: readonly Seat[];
  readonly #overlaps: boolean;
  readonly #shared: SharedHardware;
  readonly #closing: Watcher = { demand: 'nothing', keepsAlive: false, closed: () => this.#inner.close() };
  #places: Places;
  /** Null until the first member is there. */
  #device: Device | null = null;
  #buttons: Sources = [];
  #axes: Sources = [];

  constructor(outer: Hub, members: readonly (Pad | DeviceFilter)[], { overlap = false }: CombineOptions) {
    this.#outer = outer;
    this.#members = members.map((it) => (it instanceof Pad ? { deviceId: it.deviceId } : { wanted: it }));
    this.#overlaps = overlap;
    this.#places = new Places(overlap);
    this.#shared = new SharedHardware(this.#present, (type) => this.#device?.scheduler.stop(type));
    this.#inner.warn = outer.warn;
    outer.claims.add(this.#claim);
    // By their ids, so that two equal devices get the same seats in every run.
    for (const pad of outer.pads.sort((a, b) => (a.deviceId < b.deviceId ? -1 : 1))) {
      const at = this.#seatFor(pad.device);
      if (at === -1) continue;
      outer.detach(pad);
      this.#seat(at, pad.device);
      this.#members[at]!.slot = pad.index;
    }
    outer.reservations.set(
      this,
      this.#members.flatMap(({ slot }) => slot ?? []),
    );
    this.#watchMembers();
    this.#update();
    outer.watch(this.#closing);
  }

  nameOf(member: number, control: ControlName): ControlName | null {
    anInteger(0, this.#members.length - 1)(member, 'nameOf: member');
    return this.#places.nameOf(member, aString(control, 'nameOf: control') as ControlName);
  }

  split(): void {
    if (this.#inner.closed) return;
    const present = this.#inner.pads.map(({ device, index }) => ({ device, slot: this.#members[index]!.slot }));
    this.#outer.claims.delete(this.#claim);
    this.#outer.reservations.delete(this);
    this.#outer.unwatch(this.#closing);
    this.#device?.unplug();
    this.#inner.close();
    for (const { device, slot } of present) this.#outer.attach(device, false, slot);
  }

  readonly #present = (): Pad[] => this.#inner.pads;

  readonly #claim = {
    takes: (device: Device): boolean => {
      const at = device === this.#device ? -1 : this.#seatFor(device);
      if (at !== -1) this.#seat(at, device);
      return at !== -1;
    },
    members: (): Device[] => this.#inner.pads.map(({ device }) => device),
  };

  /** -1 if it has none. */
  #seatFor(device: Device): number {
    const deviceId = this.#outer.idOf({ device });
    const ranks = this.#members.map((seat, at) => (this.#inner.slots[at] ? Infinity : rankOf(seat, device, deviceId)));
    return ranks.findIndex((rank) => rank < Infinity && rank === Math.min(...ranks));
  }

  #seat(at: number, device: Device): void {
    const [seat, deviceId] = [this.#members[at]!, this.#outer.idOf({ device })];
    // The places go by the order that was named, and not by who came first.
    if (seat.deviceId !== deviceId) this.#places = new Places(this.#overlaps);
    Object.assign(seat, { device, deviceId });
    this.#inner.attach(device, false, at);
  }

  #watchMembers(): void {
    this.#inner.watch({
      demand: 'nothing',
      keepsAlive: false,
      connected: (pad) => {
        // A virtual pad connects as it is made, before it can have a listener.
        if (pad.device.details.tier === 'virtual') queueMicrotask(() => pad.connected && this.#shared.catchUp(pad));
        else this.#shared.catchUp(pad);
        this.#update();
      },
      disconnected: () => this.#update(),
      detailsChanged: () => this.#rewire('remap'),
      batteryChanged: () => this.#followStatus(),
      touchesChanged: () => this.#followStatus(),
      reported: (pad, { cause }) => this.#follow(cause, pad.device.time),
    });
  }

  /** A member has come or gone. A `Gamepad` cannot gain an actuator, so the pad connects anew if a member brings motors. */
  #update(): void {
    this.#shared.membersChanged();
    const [old, motors] = [this.#device, sharedHaptics(this.#present)];
    const gainsMotors = old !== null && motors?.effects.some((type) => !old.scheduler.effects.includes(type));
    if (this.#inner.closed || !this.#members[0]!.device || (old && !gainsMotors)) return this.#rewire('connect');
    old?.unplug();
    const routes = (): string[] => this.#inner.pads.flatMap(({ device }) => device.parts.route ?? []);
    const device = (this.#device = new Device(this.#details(), {
      motors,
      isCombined: true,
      ids: () => [
        this.#members.map((seat, at) => (at === 0 || seat.wanted === undefined ? seat.deviceId : at)).join('+'),
      ],
      controls: () => this.#places.all,
      get route() {
        return [...new Set(routes())];
      },
      refresh: this.#inner.poll,
    }));
    this.#rewire('connect');
    const slot = this.index ?? this.#members[0]!.slot;
    this.#outer.attach(device, false, slot);
    this.index = this.#outer.pads.find((pad) => pad.device === device)?.index ?? slot ?? null;
    this.#members[0]!.slot ??= this.index ?? undefined;
  }

  /** Gives a place to each control that has none yet. */
  #details(): DeviceDetails {
    this.#members.forEach(({ device, deviceId }, at) => device && this.#places.add(at, device, deviceId!));
    const all = this.#members.flatMap(({ device }) => device?.details ?? []);
    return {
      ...all[0]!,
      ...this.#places.extras,
      name: all.map(({ name }) => name).join(' + '),
      reason: `It is ${this.#members.length} devices combined. Of the first: ${all[0]!.reason}`,
      hasTouchpad: all.some(({ hasTouchpad }) => hasTouchpad),
      isCalibrated: this.#inner.pads.some((pad) => pad.device.details.isCalibrated),
      formerNames: undefined,
      // Each member is watched for silence by itself.
      isContinuous: false,
    };
  }

  #rewire(cause: Cause): void {
    const [device, places, { pads }] = [this.#device, this.#places, this.#inner];
    if (!device) return;
    const details = this.#details();
    device.hardware = { ...this.#shared.hardware, ...device.hardware };
    if (cause === 'remap' || JSON.stringify(details) !== JSON.stringify(device.details)) device.setDetails(details);
    const sourcesOf = (kind: 'buttonNames' | 'axisNames'): Sources =>
      device[kind].map((place) =>
        pads.flatMap((pad) =>
          pad.device[kind].flatMap((name, index) => (places.nameOf(pad.index, name) === place ? { pad, index } : [])),
        ),
      );
    [this.#buttons, this.#axes] = [sourcesOf('buttonNames'), sourcesOf('axisNames')];
    this.#follow(cause, 0);
    this.#followStatus();
  }

  #follow(cause: Cause, time: number): void {
    const device = this.#device;
    if (!device) return;
    for (let at = 0; at < this.#buttons.length; at++)
      device.setButton(at, strongest(this.#buttons[at]!, 'buttons', 0) || 0);
    for (let at = 0; at < this.#axes.length; at++)
      device.setAxis(at, strongest(this.#axes[at]!, 'positions', device.rests[at]!));
    device.time = time;
    device.commit(cause);
    device.time = 0;
    // A member may join with a button down that another holds too, which changes no value. New details make dead-man actions wait for a fresh press.
    if (this.#overlaps && cause !== 'input') device.setDetails({ ...device.details });
  }

  #followStatus(): void {
    const { pads } = this.#inner;
    this.#device?.setBattery(pads.find(({ battery }) => battery.level)?.battery ?? UNKNOWN_BATTERY);
    this.#device?.setTouches(pads.find(({ touches }) => touches.length > 0)?.touches ?? []);
  }
}

/** `NO_VALUE` if no source has one. */
function strongest(sources: Sources[number], kind: 'buttons' | 'positions', rest: number): number {
  let result = NO_VALUE;
  for (let at = 0; at < sources.length; at++) {
    const value = sources[at]!.pad[kind][sources[at]!.index]!;
    if (Number.isNaN(result) || Math.abs(value - rest) > Math.abs(result - rest)) result = value;
  }
  return result;
}
