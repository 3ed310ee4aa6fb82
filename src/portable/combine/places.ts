import type { ControlName, Device, DeviceDetails, Member } from '../core/device.js';
import {
  AXES,
  type ExtraAxisName,
  type ExtraButtonName,
  isAxisName,
  type RestSource,
  STANDARD_BUTTONS,
} from '../vocabulary/controls.js';

const STANDARD: readonly ControlName[] = [...STANDARD_BUTTONS, ...AXES];

/** Where each member's controls show on a combined pad. A place that it has given is never changed. */
export class Places {
  readonly #overlaps: boolean;
  readonly #names: Map<ControlName, ControlName>[] = [];
  readonly #buttons: ExtraButtonName[] = [];
  readonly #rests = new Map<ExtraAxisName, { rest: number; source: RestSource }>();
  /** For each member: itself, or its own members if it is a combined pad too. */
  readonly #devices: (readonly Member[])[] = [];

  constructor(overlaps: boolean) {
    this.#overlaps = overlaps;
  }

  get extras(): Pick<DeviceDetails, 'extraButtons' | 'extraAxes' | 'extraRests' | 'restSources' | 'members'> {
    return {
      extraButtons: [...this.#buttons],
      extraAxes: [...this.#rests.keys()],
      extraRests: [...this.#rests.values()].map(({ rest }) => rest),
      restSources: [...this.#rests.values()].map(({ source }) => source),
      members: this.#devices.flat(),
    };
  }

  get all(): ControlName[] {
    return this.#names.flatMap((names) => [...names.values()]);
  }

  nameOf(member: number, control: ControlName): ControlName | null {
    return this.#names[member]?.get(control) ?? null;
  }

  /** Gives a place to each of the device's controls that has none yet. */
  add(member: number, device: Device, deviceId: string): void {
    const names = (this.#names[member] ??= new Map<ControlName, ControlName>());
    for (const control of device.controls) {
      const place = names.get(control) ?? this.#find(member, control);
      names.set(control, place);
      if (STANDARD.includes(place)) continue;
      if (isAxisName(control)) {
        const at = device.axisNames.indexOf(control);
        const source = at < AXES.length ? 'model' : (device.details.restSources[at - AXES.length] ?? 'unknown');
        this.#rests.set(place as ExtraAxisName, { rest: device.rests[at]!, source });
      } else if (!this.#buttons.includes(place as ExtraButtonName)) this.#buttons.push(place as ExtraButtonName);
    }
    const { name, guid, vendorId, productId, formerNames, members } = device.details;
    const own = { ...Object.fromEntries(device.controls.map((control) => [control, control])), ...formerNames };
    this.#devices[member] = (members ?? [{ name, guid, vendorId, productId, deviceId, places: own }]).map((it) => ({
      ...it,
      places: Object.fromEntries(Object.entries(it.places).map(([control, place]) => [control, names.get(place!)])),
    }));
  }

  #find(member: number, control: ControlName): ControlName {
    const taken: string[] = [...this.#buttons, ...this.#rests.keys()];
    const keepsName = STANDARD.includes(control)
      ? member === 0 || this.#overlaps
      : member === 0 && !taken.includes(control);
    if (keepsName) return control;
    const prefix = isAxisName(control) ? 'extraAxis' : 'extra';
    const highest = Math.max(0, ...taken.map((name) => Number(name.replace(prefix, '')) || 0));
    return `${prefix}${highest + 1}`;
  }
}
