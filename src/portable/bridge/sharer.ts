import type { Hub, Watcher } from '../core/hub.js';
import type { Manager } from '../core/manager.js';
import type { Pad } from '../core/pad.js';
import { hubOf } from '../globals/installation.js';
import type { OutputOwner } from '../outputs/owner.js';
import type { Done } from '../outputs/scheduler.js';
import { PadFeed } from '../stream/feed.js';
import type { PadRecord } from '../stream/records.js';
import { aBoolean, checkOptions } from '../util/arguments.js';
import type { Closable } from '../util/closable.js';
import { debugFailure } from '../util/debug.js';
import { causeOf } from '../util/text.js';
import { type DeviceFilter, deviceFilters, matchesAny } from '../vocabulary/device-filter.js';
import type { ForceType } from '../vocabulary/forces.js';
import { type BridgePort, type Link, linkOf } from './link.js';
import { Outbox } from './outbox.js';
import {
  encodeMessage,
  HEARTBEAT_INTERVAL,
  isAddressedTo,
  OTHER_VERSION,
  parseMessage,
  PROTOCOL_VERSION,
  type ToReceiver,
  type ToSharer,
} from './protocol.js';

export interface ShareOptions {
  /** Shares only the pads that match; by default all. */
  devices?: readonly DeviceFilter[];
  /** Lets the receiver play forces on a wheel or a stick, which can hurt. By default it sees none. */
  forces?: boolean;
}

export const SHARE_OPTIONS = { devices: deviceFilters, forces: aBoolean };

export interface GamepadShare extends Closable {
  /** The receiver's pads read neutral and its effects stop. The manager and other receivers are not affected. */
  pause(): void;
  resume(): void;
}

interface Session {
  readonly id: string;
  readonly feed: PadFeed;
  readonly outbox: Outbox;
  readonly outputs: WeakMap<Pad, OutputOwner>;
}

export function warnOfOtherVersion(hub: Hub): void {
  hub.warn('LINK_REFUSED', `A receiver gets no pads, because ${OTHER_VERSION}.`);
}

/** Serves one receiver at a time over one link. The receiver can use a pad's outputs and sensors, and do nothing else. */
export class Sharer implements GamepadShare {
  readonly #hub: Hub;
  readonly #link: Link;
  readonly #options: ShareOptions;
  readonly #closing: Watcher = { demand: 'nothing', keepsAlive: false, closed: () => this.close() };
  readonly #stopListening: () => void;
  #session: Session | null = null;
  /** Runs while the receiver holds a control that is away from rest, on a link that has no heartbeat of its own. */
  #heartbeat: ReturnType<typeof setInterval> | undefined;
  #refusedSession: unknown;
  #isPaused = false;
  #isClosed = false;

  constructor(hub: Hub, link: Link, options: ShareOptions) {
    this.#hub = hub;
    this.#link = link;
    this.#options = options;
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

  [Symbol.dispose](): void {
    this.close();
  }

  /** Forgets the receiver, and invites whichever is there now to start afresh. */
  restart(): void {
    if (this.#isClosed) return;
    this.#endSession();
    this.#send({ type: 'offer' });
  }

  #receive(data: unknown): void {
    if (this.#isClosed || !isAddressedTo('sharer', data)) return;
    if (data.gamepadNode !== PROTOCOL_VERSION && data.type === 'hello') {
      if (data.session !== this.#refusedSession) warnOfOtherVersion(this.#hub);
      this.#refusedSession = data.session;
      // Any message of ours tells it so too.
      this.#send({ type: 'bye', session: '' });
    }
    try {
      this.#handle(parseMessage('sharer', data));
    } catch (error) {
      debugFailure("follow a receiver's message", error);
      this.#endSession();
      this.#link.refuse?.(causeOf(error));
    }
  }

  #handle(message: ToSharer): void {
    const session = this.#session;
    if (message.session !== session?.id) {
      if (message.type === 'hello') this.#startSession(message.session);
    } else if (message.type === 'ack') {
      session.outbox.acknowledge();
    } else if (message.type === 'bye') {
      this.#endSession();
    } else if (message.type !== 'hello') {
      this.#usePad(session, message);
    }
  }

  #usePad(session: Session, message: ToSharer): void {
    const pad = 'pad' in message ? session.feed.padWithId(message.pad) : undefined;
    const outputs = pad && this.#outputsOf(session, pad);
    if (message.type === 'effect') {
      const reply: Done = (result) => this.#send({ type: 'result', session: session.id, id: message.id, result });
      return outputs?.effects.includes(message.effect.type) ? outputs.play(message.effect, reply) : reply('preempted');
    }
    if (!pad || !outputs) return;
    if (message.type === 'motion') session.feed.setSensing(pad, message.isWanted);
    else if (message.type === 'led') pad.hardware.setLed?.(message.red, message.green, message.blue);
    else if (message.type === 'player') pad.hardware.setPlayer?.(message.player);
    else if (message.type === 'trigger') outputs.setTrigger(message.side, message.effect);
    else if (message.type === 'release') outputs.release(message.channel);
    else if (message.type === 'force' && this.#forcesOf(pad).includes(message.force.type))
      void outputs.playForce(message.force);
  }

  #forcesOf({ device }: Pad): readonly ForceType[] {
    return (this.#options.forces && device.hardware.forces?.types) || [];
  }

  #outputsOf({ outputs }: Session, pad: Pad): OutputOwner {
    if (!outputs.has(pad)) outputs.set(pad, pad.outputs.lend());
    outputs.get(pad)!.setEnabled(!this.#isPaused);
    return outputs.get(pad)!;
  }

  #startSession(id: string): void {
    this.#endSession();
    this.#send({ type: 'welcome', session: id });
    // Sending can end the link.
    if (this.#isClosed) return;
    const outbox = new Outbox(
      (records) => this.#send({ type: 'batch', session: id, records }),
      () => this.restart(),
    );
    const { devices } = this.#options;
    const accepts = ({ device }: Pad): boolean => !devices || matchesAny(devices, device.details);
    const forReceiver = (record: PadRecord): PadRecord => {
      const pad = record.type === 'connect' && this.#hub.pads.find(({ device }) => device.details === record.details);
      return pad ? { ...record, forces: this.#forcesOf(pad), slot: pad.index } : record;
    };
    const write = (records: readonly PadRecord[], isMotion: boolean): void => {
      outbox.add(records.map(forReceiver), isMotion);
      this.#followHeld();
    };
    const feed = new PadFeed(this.#hub, { accepts, write }, this.#isPaused);
    this.#session = { id, feed, outbox, outputs: new WeakMap() };
    this.#followHeld();
  }

  #followHeld(): void {
    if (this.#link.isStale === undefined && this.#session?.feed.isAnyHeld)
      return void (this.#heartbeat ??= setInterval(this.#beat, HEARTBEAT_INTERVAL)).unref?.();
    clearInterval(this.#heartbeat);
    this.#heartbeat = undefined;
  }

  /** It polls first, so that after a hang a heartbeat does not confirm a stale state. */
  readonly #beat = (): void => {
    this.#hub.poll();
    this.#session?.outbox.beat();
    this.#followHeld();
  };

  #endSession(): void {
    const session = this.#session;
    if (!session) return;
    for (const pad of this.#hub.pads) session.outputs.get(pad)?.close();
    this.#session = null;
    this.#followHeld();
    session.feed.stop();
    session.outbox.discard();
    this.#send({ type: 'bye', session: session.id });
  }

  #setPaused(isPaused: boolean): void {
    this.#isPaused = isPaused;
    this.#session?.feed.setMuted(isPaused);
    for (const pad of this.#hub.pads) this.#session?.outputs.get(pad)?.setEnabled(!isPaused);
  }

  #send(message: ToReceiver): void {
    this.#link.send(encodeMessage('receiver', message));
  }
}

/**
 * Shares a manager's pads with the `receiveGamepads` at the other end of a port, whenever that starts or restarts.
 *
 * @example
 * shareGamepads(new GamepadManager(), new Worker('./game.js'));
 */
export function shareGamepads(manager: Manager, port: BridgePort, options?: ShareOptions): GamepadShare {
  const checked = checkOptions('shareGamepads', options, SHARE_OPTIONS);
  return new Sharer(hubOf(manager, 'shareGamepads: manager'), linkOf(port, 'shareGamepads: port'), checked);
}
