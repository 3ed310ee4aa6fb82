import { type ControlName, Device, type DeviceDetails, NO_VALUE } from '../core/device.js';
import { Hub, type Watcher } from '../core/hub.js';
import type { Pad } from '../core/pad.js';
import type { Cause } from '../core/report.js';
import { anInteger, aString } from '../util/arguments.js';
import { UNKNOWN_BATTERY } from '../vocabulary/battery.js';
import { sharedHaptics, SharedHardware } from './outputs.js';
import { Places } from './places.js';

export interface CombineOptions {
  /** The members share the standard controls, and the strongest value wins. */
  overlap?: boolean;
}

/** Several devices that are listed as one pad. */
export interface CombinedGamepad {
  /** In `getGamepads()`. It is the one that the first member had. */
  readonly index: number;
  /** What the combined pad calls a control of a member, whose number is its place in the list that was combined. */
  nameOf(member: number, control: ControlName): ControlName | null;
  /** Lists the members again, at the indices that they had. */
  split(): void;
}

interface Seat {
  readonly deviceId: string;
  readonly slot: number;
  /** Null while it is lost. */
  pad: Pad | null;
}

/** For each control of the combined pad, the members' controls that move it. */
type Sources = readonly (readonly { readonly pad: Pad; readonly index: number }[])[];

/** The members live in a hub of their own, so that each is still lost, silent or at rest as any pad is. */
export class Combination implements CombinedGamepad {
  readonly index: number;
  readonly #outer: Hub;
  readonly #inner: Hub;
  readonly #members: readonly Seat[];
  readonly #overlaps: boolean;
  readonly #places: Places;
  readonly #shared: SharedHardware;
  readonly #device: Device;
  readonly #closing: Watcher = { demand: 'nothing', keepsAlive: false, closed: () => this.#inner.close() };
  #buttons: Sources = [];
  #axes: Sources = [];

  constructor(outer: Hub, pads: readonly Pad[], { overlap = false }: CombineOptions) {
    this.index = pads[0]!.index;
    this.#outer = outer;
    this.#members = pads.map(({ deviceId, index }) => ({ deviceId, slot: index, pad: null }));
    this.#overlaps = overlap;
    this.#places = new Places(overlap);
    const inner = (this.#inner = new Hub(null));
    inner.warn = outer.warn;
    for (const [at, pad] of pads.entries()) {
      outer.detach(pad);
      inner.attach(pad.device, false, at);
      this.#members[at]!.pad = inner.slots[at]!;
      this.#places.add(at, pad.device, this.#members[at]!.deviceId);
    }

    const present = (): Pad[] => inner.pads;
    this.#shared = new SharedHardware(present);
    this.#device = new Device(detailsOf(pads, this.#places), {
      motors: sharedHaptics(present),
      hardware: this.#shared.hardware,
      ids: () => [this.#members.map(({ deviceId }) => deviceId).join('+')],
      controls: () => this.#places.all,
      members: () => present().flatMap(({ device }) => [device, ...(device.parts.members?.() ?? [])]),
      route: [...new Set(pads.flatMap(({ device }) => device.parts.route ?? []))],
      refresh: () => inner.poll(),
    });
    this.#rewire('connect');
    this.#watchMembers();
    outer.attach(this.#device, false, this.index);
    outer.reservations.set(
      this,
      pads.map(({ index }) => index),
    );
    outer.claims.add(this.#claim);
    outer.watch(this.#closing);
  }

  nameOf(member: number, control: ControlName): ControlName | null {
    anInteger(0, this.#members.length - 1)(member, 'nameOf: member');
    return this.#places.nameOf(member, aString(control, 'nameOf: control') as ControlName);
  }

  split(): void {
    if (this.#inner.closed) return;
    const present = this.#members.flatMap(({ pad, slot }) => (pad ? { device: pad.device, slot } : []));
    this.#outer.claims.delete(this.#claim);
    this.#outer.reservations.delete(this);
    this.#outer.unwatch(this.#closing);
    this.#device.unplug();
    this.#inner.close();
    for (const { device, slot } of present) this.#outer.attach(device, false, slot);
  }

  readonly #claim = (device: Device): boolean => {
    const deviceId = this.#outer.idOf({ device });
    const at = this.#members.findIndex((member) => member.deviceId === deviceId && !member.pad);
    if (at !== -1) this.#inner.attach(device, false, at);
    return at !== -1;
  };

  #watchMembers(): void {
    const seat = (at: number, pad: Pad | null): void => {
      this.#members[at]!.pad = pad;
      // A virtual pad connects as it is made, before it can have a listener.
      if (pad?.device.details.tier === 'virtual') queueMicrotask(() => pad.connected && this.#shared.catchUp(pad));
      else if (pad) this.#shared.catchUp(pad);
      this.#shared.membersChanged();
      this.#rewire('connect');
    };
    this.#inner.watch({
      demand: 'nothing',
      keepsAlive: false,
      connected: (pad) => seat(pad.index, pad),
      disconnected: (pad) => seat(pad.index, null),
      detailsChanged: () => this.#rewire('remap'),
      batteryChanged: () => this.#followStatus(),
      touchesChanged: () => this.#followStatus(),
      reported: (pad, { cause }) => this.#follow(cause, pad.device.time),
    });
  }

  #rewire(cause: Cause): void {
    const [device, places, { pads }] = [this.#device, this.#places, this.#inner];
    for (const pad of pads) places.add(pad.index, pad.device, this.#members[pad.index]!.deviceId);
    const isCalibrated = pads.some((pad) => pad.device.details.isCalibrated);
    const details = { ...device.details, ...places.extras, isCalibrated };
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
    this.#device.setBattery(pads.find(({ battery }) => battery.level)?.battery ?? UNKNOWN_BATTERY);
    this.#device.setTouches(pads.find(({ touches }) => touches.length > 0)?.touches ?? []);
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

function detailsOf(pads: readonly Pad[], places: Places): DeviceDetails {
  const all = pads.map(({ device }) => device.details);
  return {
    ...all[0]!,
    ...places.extras,
    name: all.map(({ name }) => name).join(' + '),
    reason: `It is ${all.length} devices combined. Of the first: ${all[0]!.reason}`,
    hasTouchpad: all.some(({ hasTouchpad }) => hasTouchpad),
    formerNames: undefined,
    // Each member is watched for silence by itself.
    isContinuous: false,
  };
}
