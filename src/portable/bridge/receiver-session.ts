import type { DeviceParts } from '../core/device.js';
import type { Hub } from '../core/hub.js';
import { installedHub } from '../globals/installation.js';
import { hardwareOf, MirroredMotion, PadMirror } from '../stream/mirror.js';
import type { ConnectRecord, PadRecord } from '../stream/records.js';
import type { GamepadHapticsResult, Haptics } from '../web/gamepad-haptic-actuator.js';
import { Pacer } from './pacer.js';
import { ACK_EVERY, type ToSharer } from './protocol.js';

/** The pads and pending effects of one conversation with a sharer. */
export class ReceiverSession {
  readonly id = Math.random().toString(36).slice(2);
  isWelcomed = false;
  readonly #send: (message: ToSharer) => void;
  readonly #hub: Hub | undefined;
  readonly #mirror: PadMirror;
  readonly #effects = new Map<number, (result: GamepadHapticsResult) => void>();
  readonly #pacer = new Pacer();
  #nextEffect = 0;
  #batches = 0;

  constructor(hub: Hub | undefined, send: (message: ToSharer) => void) {
    this.#hub = hub;
    this.#send = send;
    this.#mirror = new PadMirror(hub, (record) => this.#partsFor(record));
  }

  apply(records: readonly PadRecord[]): void {
    for (const record of records) this.#mirror.apply(record);
    if (++this.#batches % ACK_EVERY === 0) this.#send({ type: 'ack', session: this.id });
  }

  settle(effect: number, result: GamepadHapticsResult): void {
    const done = this.#effects.get(effect);
    this.#effects.delete(effect);
    done?.(result);
  }

  end(): void {
    this.#mirror.unplugAll();
    this.#pacer.stop();
    for (const effect of this.#effects.keys()) this.settle(effect, 'preempted');
  }

  #partsFor(record: ConnectRecord): DeviceParts | null {
    const { pad, effects, route } = record;
    // Two sides that share with each other would otherwise pass each pad round for ever.
    if (route.includes((this.#hub ?? installedHub())?.id ?? '')) return null;
    const to = { session: this.id, pad };
    const command = (purpose: string, message: ToSharer, drop?: () => void): void =>
      this.#pacer.add(`${purpose} ${pad}`, { send: () => this.#send(message), drop });
    const haptics: Haptics = {
      effects,
      play: (effect, done) => {
        const id = this.#nextEffect++;
        this.#effects.set(id, done);
        command('motors', { type: 'effect', ...to, id, effect }, () => this.settle(id, 'preempted'));
      },
      stop: () => command('motors', { type: 'reset', ...to }),
    };
    // A sharer of revision 1 names no features, so it is never sent these.
    const hardware = hardwareOf(record, {
      setLed: (red, green, blue) => command('led', { type: 'led', ...to, red, green, blue }),
      setPlayer: (player) => command('player', { type: 'player', ...to, player }),
      motion: new MirroredMotion((isWanted) => command('motion', { type: 'motion', ...to, isWanted })),
    });
    return { haptics: effects.length > 0 ? haptics : null, hardware, route };
  }
}
