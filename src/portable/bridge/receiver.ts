import { describePad, type GamepadDescription } from '../core/describe.js';
import { EmitterEvents } from '../core/emitter-events.js';
import { PAD_EVENTS, type PadEvents } from '../core/events.js';
import { Hub } from '../core/hub.js';
import type { Manager } from '../core/manager.js';
import { hubOf, install, installedHub, installListeners } from '../globals/installation.js';
import { aBoolean, anInteger, checkOptions } from '../util/arguments.js';
import type { Closable } from '../util/closable.js';
import { debugFailure } from '../util/debug.js';
import { SafeEmitter } from '../util/safe-emitter.js';
import { causeOf } from '../util/text.js';
import type { GamepadHardware } from '../vocabulary/hardware.js';
import type { WarningCode } from '../vocabulary/warning.js';
import { type BridgePort, type Link, linkOf } from './link.js';
import {
  encodeMessage,
  isAddressedTo,
  OTHER_VERSION,
  parseMessage,
  type ToReceiver,
  type ToSharer,
} from './protocol.js';
import { ReceiverSession, SlotMemory } from './receiver-session.js';

export interface ReceiveOptions {
  /** Puts the pads in this manager and touches no global. */
  manager?: Manager;
  /** As for `installNavigatorShim`, where no shim is installed yet. */
  window?: boolean;
}

export interface GamepadReceiverEvents extends PadEvents {
  linkup: [];
  /** The received pads have gone neutral and disconnected. */
  linkdown: [event: { readonly reason: string }];
}

export const RECEIVE_OPTIONS = { manager: hubOf, window: aBoolean };

/** How long pads stay connected, at rest, while a link that this side let lapse is made again. */
const RESUME_TIME = 1000;

/** The receiving side. Its pad events are those of a manager, and cover local pads too where there are any. */
export class GamepadReceiver extends SafeEmitter<GamepadReceiverEvents> implements Closable {
  readonly #chosenHub: Hub | undefined;
  readonly #onClose: () => void;
  #hub!: Hub;
  #events: EmitterEvents | null = null;
  #link: Link | null = null;
  #stopListening: (() => void) | undefined;
  #session: ReceiverSession | null = null;
  readonly #slots = new SlotMemory();
  #resumeTimer: ReturnType<typeof setTimeout> | undefined;

  /** @internal */
  constructor({ manager: hub, window = true }: { manager?: Hub; window?: boolean }, onClose: () => void = () => {}) {
    super([...PAD_EVENTS, 'linkup', 'linkdown']);
    this.#chosenHub = hub;
    this.#onClose = onClose;
    if (!hub && !installedHub()) install(new Hub(null), window);
    if (!hub) installListeners.add(this.#follow);
    this.#follow(hub ?? installedHub()!);
  }

  /** As a manager's, for the side that has none. */
  describe(index: number): GamepadDescription | null {
    const pad = this.#hub.slots[anInteger(0)(index, 'describe: index')];
    return pad ? describePad(pad) : null;
  }

  /** As a manager's. */
  getHardware(index: number): GamepadHardware | null {
    const pad = this.#hub.slots[anInteger(0)(index, 'getHardware: index')];
    return pad ? pad.hardware : null;
  }

  /** Disconnects the received pads and stops listening. The globals stay. */
  close(): void {
    if (this.#session) this.#send({ type: 'bye', session: this.#session.id });
    this.#detach('the receiver was closed');
    this.#slots.reserveIn(null);
    installListeners.delete(this.#follow);
    this.#events?.stop();
    this.#events = null;
    this.#onClose();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  attach(link: Link): void {
    this.#link = link;
    this.#stopListening = link.listen(
      (data) => this.#receive(data),
      (reason) => this.#lose(link, reason),
      // Pads that a poll found stale must come back even if no other poll or message follows.
      () => this.#session?.checkAge(),
    );
    this.#greet();
  }

  /** @internal */
  warn(code: WarningCode, message: string): void {
    this.#hub.warn(code, message);
  }

  /** @internal */
  protected override listenersChanged(): void {
    this.#events?.listenersChanged();
  }

  readonly #follow = (hub: Hub): void => {
    this.#events?.stop();
    this.#hub = hub;
    this.#events = new EmitterEvents(hub, this);
  };

  #receive(data: unknown): void {
    if (!this.#link || !isAddressedTo('receiver', data)) return;
    try {
      this.#handle(parseMessage('receiver', data));
    } catch (error) {
      debugFailure("follow a sharer's message", error);
      if (this.#session) this.#send({ type: 'bye', session: this.#session.id });
      if (causeOf(error) === OTHER_VERSION && this.#session && this.listenerCount('linkdown') === 0)
        this.warn('LINK_REFUSED', `No pads will be received, because ${OTHER_VERSION}.`);
      this.#endSession(causeOf(error), true);
      this.#link?.refuse?.(causeOf(error));
    }
  }

  #handle(message: ToReceiver): void {
    if (message.type === 'offer') return this.#greet();
    const session = this.#session;
    if (message.session !== session?.id) return;
    session.checkAge();
    if (message.type === 'batch') session.apply(message.records);
    else if (message.type === 'result') session.settle(message.id, message.result);
    else if (message.type === 'bye') this.#endSession('the other side stopped sharing');
    else {
      session.isWelcomed = true;
      if (this.#resumeTimer === undefined) queueMicrotask(() => this.emit('linkup'));
    }
  }

  /** Either side may start first, so an offer that crosses our hello gets the same hello again. */
  #greet(): void {
    if (this.#session?.isWelcomed) this.#endSession('the other side started again');
    this.#session ??= new ReceiverSession({
      hub: this.#chosenHub,
      slots: this.#slots,
      send: (message) => this.#send(message),
      isStale: this.#link?.isStale === undefined ? undefined : () => this.#link?.isStale ?? true,
    });
    this.#send({ type: 'hello', session: this.#session.id });
  }

  #endSession(reason: string, isFault: boolean = false): void {
    const session = this.#session;
    const wasUp = session?.isWelcomed || this.#resumeTimer !== undefined;
    clearTimeout(this.#resumeTimer);
    this.#resumeTimer = undefined;
    this.#session = null;
    session?.end();
    if (wasUp || isFault) queueMicrotask(() => this.emit('linkdown', { reason }));
  }

  /** Only links with heartbeats are made again, so only their slots are kept free. */
  #lose(link: Link, reason: string): void {
    const session = this.#session;
    if (session?.isWelcomed && link.wasBlocked) {
      this.#stopLink();
      session.suspend();
      session.checkAge();
      clearTimeout(this.#resumeTimer);
      this.#resumeTimer = setTimeout(() => this.#finishResuming(session, reason), RESUME_TIME);
    } else this.#detach(reason);
    if (link.isStale !== undefined) this.#slots.reserveIn(this.#hub);
  }

  #finishResuming(session: ReceiverSession, reason: string): void {
    if (session.isWelcomed) {
      this.#resumeTimer = undefined;
      return session.dropAbsent();
    }
    this.#endSession(reason);
    if (this.#link) this.#greet();
  }

  #stopLink(): void {
    this.#stopListening?.();
    this.#stopListening = undefined;
    this.#link = null;
  }

  #detach(reason: string): void {
    this.#stopLink();
    this.#endSession(reason);
  }

  #send(message: ToSharer): void {
    this.#link?.send(encodeMessage('sharer', message));
  }
}

/**
 * Shows the pads of the `shareGamepads` at the other end of a port, installing `navigator.getGamepads` if need be.
 *
 * @example
 * receiveGamepads(parentPort).on('buttondown', ({ name }) => console.log(name));
 */
export function receiveGamepads(port: BridgePort, options?: ReceiveOptions): GamepadReceiver {
  const link = linkOf(port, 'receiveGamepads: port');
  const receiver = new GamepadReceiver(checkOptions('receiveGamepads', options, RECEIVE_OPTIONS));
  receiver.attach(link);
  return receiver;
}
