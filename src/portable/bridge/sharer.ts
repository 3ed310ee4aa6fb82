import type { GamepadManager } from '../../node/manager/gamepad-manager.js';
import { checkOptions } from '../checks/arguments.js';
import { causeOf } from '../checks/text.js';
import type { Hub } from '../core/hub.js';
import { OwnedHaptics } from '../core/owned-haptics.js';
import type { Pad } from '../core/pad.js';
import type { Watcher } from '../core/watcher.js';
import { hubOf } from '../globals/installation.js';
import { PadFeed } from '../stream/feed.js';
import type { PadRecord } from '../stream/records.js';
import { type DeviceFilter, deviceFilters, matchesAny } from '../vocabulary/device-filter.js';
import { type BridgePort, type Link, linkOf } from './link.js';
import { Outbox } from './outbox.js';
import { forRevision1, isAddressedTo, seal, type ToReceiver, type ToSharer, unseal } from './protocol.js';

export interface ShareOptions {
  /** Shares only the pads that match; by default all. */
  devices?: readonly DeviceFilter[];
}

export interface GamepadShare {
  /** The receiver's pads read neutral and its effects stop. The manager and other receivers are not affected. */
  pause(): void;
  resume(): void;
  close(): void;
}

interface Session {
  readonly id: string;
  readonly feed: PadFeed;
  readonly outbox: Outbox;
  readonly haptics: WeakMap<Pad, OwnedHaptics>;
}

/** Serves one receiver at a time over one link. The receiver can play effects, set lights and start sensors, and do nothing else. */
export class Sharer implements GamepadShare {
  readonly #hub: Hub;
  readonly #link: Link;
  readonly #devices: ShareOptions['devices'];
  readonly #closing: Watcher = { demand: 'nothing', keepsAlive: false, closed: () => this.close() };
  readonly #stopListening: () => void;
  #session: Session | null = null;
  #isPaused = false;
  #isClosed = false;

  constructor(hub: Hub, link: Link, devices: ShareOptions['devices']) {
    this.#hub = hub;
    this.#link = link;
    this.#devices = devices;
    this.#stopListening = link.listen(
      (data) => this.#receive(data),
      () => this.close(),
    );
    hub.watch(this.#closing);
    this.#send({ type: 'offer' });
  }

  pause(): void {
    this.#setPaused(true);
  }

  resume(): void {
    this.#setPaused(false);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#endSession();
    this.#stopListening();
    this.#hub.unwatch(this.#closing);
  }

  /** Forgets the receiver, and invites whichever is there now to start afresh. */
  restart(): void {
    if (this.#isClosed) return;
    this.#endSession();
    this.#send({ type: 'offer' });
  }

  #receive(data: unknown): void {
    if (this.#isClosed || !isAddressedTo('sharer', data)) return;
    try {
      this.#handle(unseal('sharer', data));
    } catch (error) {
      this.#endSession();
      this.#link.refuse?.(causeOf(error));
    }
  }

  #handle(message: ToSharer): void {
    const session = this.#session;
    if (message.session !== session?.id) {
      if (message.type === 'hello') this.#startSession(message.session, message.revision);
    } else if (message.type === 'ack') {
      session.outbox.acknowledge();
    } else if (message.type === 'bye') {
      this.#endSession();
    } else if (message.type === 'reset') {
      const haptics = this.#hapticsOf(session, message.pad);
      if (haptics?.isPlaying) haptics.stop();
    } else if (message.type === 'effect') {
      const haptics = this.#hapticsOf(session, message.pad);
      const reply = (result: 'complete' | 'preempted'): void =>
        this.#send({ type: 'result', session: session.id, id: message.id, result });
      if (haptics?.effects.includes(message.effect.type) && !this.#isPaused) haptics.play(message.effect, reply);
      else reply('preempted');
    } else if (message.type !== 'hello') {
      this.#useHardware(session, message);
    }
  }

  #useHardware({ feed }: Session, message: ToSharer): void {
    const pad = 'pad' in message ? feed.padWithId(message.pad) : undefined;
    if (pad && message.type === 'motion') feed.setSensing(pad, message.isWanted);
    else if (message.type === 'led') pad?.hardware.setLed?.(message.red, message.green, message.blue);
    else if (message.type === 'player') pad?.hardware.setPlayer?.(message.player);
  }

  #startSession(id: string, revision: number): void {
    this.#endSession();
    this.#send({ type: 'welcome', session: id });
    // Sending can end the link.
    if (this.#isClosed) return;
    const outbox = new Outbox(
      (records) => this.#send({ type: 'batch', session: id, records }),
      () => this.restart(),
    );
    const accepts = ({ device }: Pad): boolean => !this.#devices || matchesAny(this.#devices, device.details);
    const write = (record: PadRecord, isMotion: boolean): void => {
      const pad =
        revision >= 3 &&
        record.type === 'connect' &&
        this.#hub.pads.find(({ device }) => device.details === record.details);
      const placed = pad ? { ...record, slot: pad.index, isRestoring: pad.device.isRestoring } : record;
      const known = revision === 1 ? forRevision1(record) : placed;
      if (known) outbox.add(known, isMotion);
    };
    const feed = new PadFeed(this.#hub, { accepts, write }, this.#isPaused);
    this.#session = { id, feed, outbox, haptics: new WeakMap() };
  }

  #endSession(): void {
    const session = this.#session;
    if (!session) return;
    this.#stopEffects();
    this.#session = null;
    session.feed.stop();
    session.outbox.discard();
    this.#send({ type: 'bye', session: session.id });
  }

  #hapticsOf({ feed, haptics }: Session, padId: number): OwnedHaptics | undefined {
    const pad = feed.padWithId(padId);
    if (pad?.haptics && !haptics.has(pad)) haptics.set(pad, new OwnedHaptics(pad.haptics));
    return pad && haptics.get(pad);
  }

  #stopEffects(): void {
    for (const pad of this.#hub.pads) {
      const haptics = this.#session?.haptics.get(pad);
      if (haptics?.isPlaying) haptics.stop();
    }
  }

  #setPaused(isPaused: boolean): void {
    this.#isPaused = isPaused;
    this.#session?.feed.setMuted(isPaused);
    if (isPaused) this.#stopEffects();
  }

  #send(message: ToReceiver): void {
    this.#link.send(seal('receiver', message));
  }
}

/** Shares a manager's pads with the `receiveGamepads` at the other end of a port, whenever that starts or restarts. */
export function shareGamepads(manager: GamepadManager, port: BridgePort, options?: ShareOptions): GamepadShare {
  const { devices } = checkOptions('shareGamepads', options, { devices: deviceFilters });
  return new Sharer(hubOf(manager, 'shareGamepads: manager'), linkOf(port, 'shareGamepads: port'), devices);
}
