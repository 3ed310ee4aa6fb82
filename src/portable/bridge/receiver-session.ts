import { type Device, NO_VALUE } from '../core/device.js';
import type { Hub } from '../core/hub.js';
import { installedHub } from '../globals/installation.js';
import { type MirroredParts, PadMirror } from '../stream/mirror.js';
import type { ConnectRecord, PadRecord } from '../stream/records.js';
import { batteryOf } from '../vocabulary/battery.js';
import { AXES } from '../vocabulary/controls.js';
import type { DeviceHardware } from '../vocabulary/hardware.js';
import { MotionFeed } from '../vocabulary/motion.js';
import type { GamepadHapticsResult, Haptics } from '../web/gamepad-haptic-actuator.js';
import { ACK_EVERY, MAX_RECORDS_IN_A_BATCH, type ToSharer } from './protocol.js';
import { Watchdog } from './watchdog.js';

/** A pad that went with its link. */
export interface Absent {
  readonly record: ConnectRecord;
  readonly device: Device;
  readonly slot: number | undefined;
}

const modelOf = ({ details: { name, guid, vendorId, productId } }: ConnectRecord): string =>
  JSON.stringify([name, guid, vendorId, productId]);

const MAX_ABSENT = 256;

/** Knows the pads of a link when it returns, so that each gets the slot that it had. */
export class SlotMemory {
  #absent: Absent[] = [];
  #keptIn: Hub | null = null;

  remember(pads: readonly Absent[]): void {
    this.#absent = [...pads, ...this.#absent].slice(0, MAX_ABSENT);
  }

  /** Keeps other pads out of those slots, or with null lets them in again. */
  reserveIn(hub: Hub | null): void {
    this.#keptIn?.reservations.delete(this);
    this.#keptIn = hub;
    hub?.reservations.set(
      this,
      this.#absent.flatMap(({ slot }) => slot ?? []),
    );
  }

  /** Pads of one model go by their ids, then by their slot on the other side, and where it says neither, by their order. */
  take(record: ConnectRecord): Absent | undefined {
    const alike = this.#absent.filter((absent) => modelOf(absent.record) === modelOf(record));
    const withSame = (field: 'deviceId' | 'slot'): Absent | undefined =>
      alike.find((absent) => absent.record[field] === record[field]);
    const found = withSame('deviceId') ?? withSame('slot') ?? alike[0];
    this.#absent = this.#absent.filter((absent) => absent !== found);
    return found;
  }
}

/** A quarter of what a server allows, so that one whose event loop stalls for a while still takes the backlog. */
const MESSAGES_A_SECOND = 250;
const BURST = 100;

interface Command {
  send(): void;
  /** Called in place of `send` if a later command makes this one pointless. */
  drop?(): void;
}

/** Keeps a receiver's commands under a server's rate. While they must wait, only the latest for each purpose is kept. */
class Pacer {
  readonly #waiting = new Map<string, Command>();
  #allowance = BURST;
  #countedAt = performance.now();
  #timer: ReturnType<typeof setTimeout> | undefined;

  add(purpose: string, command: Command): void {
    const superseded = this.#waiting.get(purpose);
    this.#waiting.set(purpose, command);
    superseded?.drop?.();
    if (this.#timer === undefined) this.#flush();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#waiting.clear();
  }

  readonly #flush = (): void => {
    const now = performance.now();
    this.#allowance = Math.min(BURST, this.#allowance + ((now - this.#countedAt) * MESSAGES_A_SECOND) / 1000);
    this.#countedAt = now;
    this.#timer = undefined;
    for (const [purpose, command] of this.#waiting) {
      if (this.#allowance < 1) return void (this.#timer = setTimeout(this.#flush, 1000 / MESSAGES_A_SECOND));
      this.#allowance--;
      this.#waiting.delete(purpose);
      command.send();
    }
  };
}

export interface SessionHost {
  readonly hub: Hub | undefined;
  readonly slots: SlotMemory;
  send(message: ToSharer): void;
  /** Absent for a link that cannot tell its age. */
  readonly isStale: (() => boolean) | undefined;
}

/** A pad's id in the stream. It changes when a session is resumed, and is null meanwhile. */
interface Address {
  pad: number | null;
  /** What is to be asked for again in a new conversation, by its purpose. */
  readonly lasting: Map<string, () => void>;
}

/** Milliseconds for which a control stays away from rest with no word from the sharer, on a link with no heartbeat of its own. */
const PATIENCE = 600;

const newId = (): string => Math.random().toString(36).slice(2);

/** The pads and pending effects of one conversation with a sharer. */
export class ReceiverSession {
  id = newId();
  isWelcomed = false;
  readonly #host: SessionHost;
  readonly #mirror: PadMirror;
  readonly #addresses = new Map<Device, Address>();
  readonly #effects = new Map<number, (result: GamepadHapticsResult) => void>();
  readonly #pacer = new Pacer();
  readonly #watchdog = new Watchdog(PATIENCE, () => this.#setHung(true));
  #isSharerHung = false;
  #nextEffect = 0;
  #batches = 0;

  constructor(host: SessionHost) {
    this.#host = host;
    this.#mirror = new PadMirror(host.hub, (record) => this.#connect(record));
  }

  apply(records: readonly PadRecord[]): void {
    for (const record of records) this.#mirror.apply(record);
    // A pad's state follows its connection at once, so only a full batch can have more of it to come.
    if (records.length < MAX_RECORDS_IN_A_BATCH) this.#finishReturning();
    // Only now, since these records may undo what was held before the sharer hung.
    if (this.#isSharerHung) this.#setHung(false);
    if (!this.#host.isStale && [...this.#addresses.keys()].some(({ isAtRest }) => !isAtRest)) this.#watchdog.heard();
    else this.#watchdog.stop();
    if (++this.#batches % ACK_EVERY === 0) this.#host.send({ type: 'ack', session: this.id });
  }

  settle(effect: number, result: GamepadHapticsResult): void {
    const done = this.#effects.get(effect);
    this.#effects.delete(effect);
    done?.(result);
  }

  /** Has the pads read neutral for as long as the link is too old to be believed. */
  readonly checkAge = (): void => {
    const isStale = this.#host.isStale?.() ?? this.#isSharerHung;
    for (const [device, { pad }] of this.#addresses) device.setSilent('link', isStale || pad === null);
  };

  /** Keeps the pads connected but neutral, for a new conversation to take them over. */
  suspend(): void {
    const hub = this.#host.hub ?? installedHub();
    const slotOf = (device: Device): number | undefined => hub?.pads.find((pad) => pad.device === device)?.index;
    this.#host.slots.remember(this.#mirror.abandon().map((pad) => ({ ...pad, slot: slotOf(pad.device) })));
    for (const address of this.#addresses.values()) address.pad = null;
    for (const { scheduler } of this.#addresses.keys()) for (const type of scheduler.forces) scheduler.stop(type);
    this.#pacer.stop();
    this.#watchdog.stop();
    for (const effect of this.#effects.keys()) this.settle(effect, 'preempted');
    [this.id, this.#batches, this.isWelcomed] = [newId(), 0, false];
  }

  /** Unplugs the pads that no conversation has taken over. */
  dropAbsent(): void {
    for (const [device, { pad }] of this.#addresses) if (pad === null) device.unplug();
  }

  end(): void {
    this.suspend();
    this.dropAbsent();
  }

  #setHung(isHung: boolean): void {
    this.#isSharerHung = isHung;
    this.checkAge();
  }

  #finishReturning(): void {
    this.dropAbsent();
    this.#host.slots.reserveIn(null);
    this.#mirror.arriving.clear();
    for (const device of this.#addresses.keys()) if (!device.connected) this.#addresses.delete(device);
  }

  #connect(record: ConnectRecord): Device | null {
    // Two sides that share with each other would otherwise pass each pad round for ever.
    if (record.route.includes((this.#host.hub ?? installedHub())?.id ?? '')) return null;
    const absent = this.#host.slots.take(record);
    const kept = absent?.device.connected ? absent.device : undefined;
    const address = (kept && this.#addresses.get(kept)) ?? { pad: null, lasting: new Map() };
    address.pad = record.pad;
    const device = kept ?? this.#mirror.create(record, { ...this.#partsFor(record, address), slot: absent?.slot });
    this.#mirror.arriving.set(device, absent ? 'link' : 'connect');
    this.#addresses.set(device, address);
    if (kept) this.#revive(kept, record, address);
    return device;
  }

  /** The new conversation tells the whole state, and knows nothing of what the old one was asked for. */
  #revive(device: Device, record: ConnectRecord, { lasting }: Address): void {
    device.buttons.fill(0);
    device.axes.fill(NO_VALUE).fill(0, 0, AXES.length);
    device.touches = [];
    device.setSilent('link', false);
    device.setBattery(batteryOf(record.battery, record));
    for (const askAgain of lasting.values()) askAgain();
  }

  #partsFor({ effects, forces, route }: ConnectRecord, address: Address): MirroredParts {
    const command = (purpose: string, message: object, drop?: () => void): void => {
      const { pad } = address;
      if (pad === null) return drop?.();
      const send = (): void => this.#host.send({ ...message, session: this.id, pad } as ToSharer);
      this.#pacer.add(`${purpose} ${pad}`, { send, drop });
    };
    const lastingCommand = (purpose: string, message: object): void => {
      address.lasting.set(purpose, () => command(purpose, message));
      command(purpose, message);
    };
    const haptics: Haptics = {
      effects,
      play: (effect, done) => {
        const id = this.#nextEffect++;
        this.#effects.set(id, done);
        command('motors', { type: 'effect', id, effect }, () => this.settle(id, 'preempted'));
      },
      stop: () => command('motors', { type: 'release', channel: 'motors' }),
    };
    const hardware: Required<DeviceHardware> = {
      setLed: (red, green, blue) => command('led', { type: 'led', red, green, blue }),
      setPlayer: (player) => command('player', { type: 'player', player }),
      motion: new MotionFeed({ setRunning: (isWanted) => lastingCommand('motion', { type: 'motion', isWanted }) }),
      setTrigger: (side, effect) => lastingCommand(`${side} trigger`, { type: 'trigger', side, effect }),
      forces: {
        types: forces,
        set(type, force) {
          command(`${type} force`, force ? { type: 'force', force } : { type: 'release', channel: type });
          return address.pad !== null;
        },
      },
    };
    return {
      motors: effects.length > 0 ? haptics : null,
      hardware,
      route,
      refresh: this.#host.isStale && this.checkAge,
    };
  }
}
