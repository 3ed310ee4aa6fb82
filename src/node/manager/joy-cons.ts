import type { Side } from '../../portable/vocabulary/forces.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import {
  createKeeper,
  type DeviceIdentity,
  type DriverClient,
  type RawDevice,
  type RawObserver,
} from '../devices/driver.js';
import { mayBeJoyCon, uprightOf } from './joy-con-layouts.js';
import { JoyConPair } from './joy-con-pair.js';
import type { LocalDevices } from './local-devices.js';

interface JoyCon {
  readonly side: Side | undefined;
  readonly device: RawDevice;
  /** Keeps it open while it changes hands. */
  readonly keeper: RawObserver;
  /** The client's, from when it was last listed alone. */
  alone: RawObserver | null;
  pair: JoyConPair | null;
}

/** Stands between a driver and its client, and shows the client a left and a right Joy-Con as one device. */
export class JoyCons implements DriverClient {
  readonly warn: Warn;
  readonly #client: LocalDevices;
  readonly #joyCons = new Map<DeviceIdentity, JoyCon>();

  constructor(client: LocalDevices) {
    this.#client = client;
    this.warn = client.warn;
  }

  found(identity: DeviceIdentity, open: (observer: RawObserver) => RawDevice, mayTakeTurns?: boolean): void {
    if (!mayBeJoyCon(identity) || this.#client.whyHidden(identity))
      return this.#client.found(identity, open, mayTakeTurns);
    const keeper = createKeeper();
    const device = open(keeper);
    const joyCon = { side: uprightOf(device)?.side, device, keeper, alone: null, pair: null };
    this.#joyCons.set(identity, joyCon);
    this.#show(joyCon);
  }

  lost(identity: DeviceIdentity): void {
    const pair = this.#joyCons.get(identity)?.pair;
    this.#joyCons.delete(identity);
    this.#client.lost(pair?.identity ?? identity);
    const survivor = pair && [...this.#joyCons.values()].find((other) => other.pair === pair);
    if (survivor) this.#show(survivor);
  }

  release(): void {
    for (const { device, keeper, pair } of this.#joyCons.values()) {
      pair?.close(false);
      device.release(keeper);
    }
    this.#joyCons.clear();
  }

  /** With the one of the other side that has waited longest, or else alone. */
  #show(own: JoyCon): void {
    own.pair = null;
    const other = own.side && [...this.#joyCons.values()].find(({ side, pair }) => side && side !== own.side && !pair);
    if (!other)
      return this.#client.found(own.device.identity, (observer) => own.device.observe((own.alone = observer)));
    const [left, right] = own.side === 'left' ? [own, other] : [other, own];
    const pair = new JoyConPair(left.device, right.device);
    other.alone!.removed();
    other.device.release(other.alone!);
    this.#client.lost(other.device.identity);
    [own.pair, other.pair] = [pair, pair];
    this.#client.found(pair.identity, (observer) => pair.observe(observer));
  }
}
