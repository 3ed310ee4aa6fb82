import type { Device } from './device.js';

/** For a device that says nothing of where it is: a virtual one, or one in a recording of version 1 or 2. FNV-1a. */
function idOfModel({ details: { name, guid, vendorId, productId } }: Device): string {
  let hash = 0x811c9dc5;
  for (const character of JSON.stringify([name, guid, vendorId, productId]))
    hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Gives the devices of one hub ids that differ. Nothing is worked out before the first is asked for. */
export class DeviceIds {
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
