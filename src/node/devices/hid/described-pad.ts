import {
  axisValue,
  type Control,
  type Controls,
  hatValue,
  type ReportReader,
  withSign,
} from '../../../portable/hid/described/controls.js';
import { linuxCodesOf } from '../../../portable/hid/described/linux-codes.js';
import { Bus } from '../../../portable/vocabulary/evdev-codes.js';
import { createGuid } from '../../../portable/vocabulary/guid.js';
import { createRawState, type RawState, UNREPORTED } from '../../../portable/vocabulary/raw-state.js';
import type { DeviceIdentity } from '../driver.js';
import { displayName, familyOf } from '../naming.js';
import { HidDevice } from './hid-device.js';
import type { HidInfo, HidLink } from './link.js';

/** Many devices report without pause, and their first report shows where their levers and triggers rest. */
const PATIENCE = 20;

export interface Described<Each extends Control> {
  /** The usage of the pad's collection. */
  readonly application: number;
  readonly controls: Controls<Each>;
  readonly reader: ReportReader<Each>;
}

/** As SDL knows it, whose GUID says USB on any link, and has `version` and a checksum of `guidName`. */
export function identifyDescribed(info: HidInfo, version: number, guidName: string): DeviceIdentity {
  const { name, vendorId, productId } = info;
  const named = { name, vendorId, productId };
  const bus = info.connection === 'bluetooth' ? Bus.BLUETOOTH : Bus.USB;
  return {
    ...{ ...named, name: displayName(named), family: familyOf(named), builtInMapping: null, evdev: null },
    guid: createGuid({ ...named, bus: Bus.USB, version }, Buffer.from(guidName)),
    linuxGuid: createGuid({ ...named, bus, version: info.version }, Buffer.from(name)),
  };
}

/** Any controller that has no codec, read by its descriptor. */
export class DescribedPad<Each extends Control> extends HidDevice {
  readonly state: RawState;
  readonly motors = null;
  override isHeard = false;
  readonly #controls: Controls<Each>;
  readonly #reader: ReportReader<Each>;
  /** Each axis's range. It widens to the values that are seen, since descriptors understate it. */
  readonly #mins: Float64Array;
  readonly #maxes: Float64Array;

  constructor(
    identity: DeviceIdentity,
    info: HidInfo,
    { application, controls, reader }: Described<Each>,
    link: HidLink,
    isStarting: boolean,
  ) {
    super(identity, info, link);
    const { button, axis, hat } = (this.#controls = controls);
    this.#reader = reader;
    this.#mins = Float64Array.from(axis, ({ min }) => min);
    this.#maxes = Float64Array.from(axis, ({ max }) => max);
    this.codes = linuxCodesOf(controls, application);
    this.state = createRawState(button.length, axis.length, hat.length);
    this.state.axis.fill(UNREPORTED);
    this.readUntil(() => this.isHeard, isStarting ? PATIENCE : 0);
  }

  protected take(report: Uint8Array, length: number): void {
    const id = this.#reader.load(report, length);
    const { button, axis, hat } = this.#controls;
    for (let at = 0; at < button.length; at++) {
      const value = this.#valueOf(button[at]!, id);
      if (!Number.isNaN(value)) this.set('button', this.state.button, at, value > 0 ? 1 : 0);
    }
    for (let at = 0; at < hat.length; at++) {
      const value = this.#valueOf(hat[at]!, id);
      if (!Number.isNaN(value)) this.set('hat', this.state.hat, at, hatValue(value, hat[at]!));
    }
    for (let at = 0; at < axis.length; at++) this.#setAxis(at, axis[at]!, this.#valueOf(axis[at]!, id));
  }

  /** NaN for a control that the report does not have. */
  #valueOf(control: Each, reportId: number): number {
    const bits = control.reportId === reportId ? this.#reader.bitsOf(control) : NaN;
    if (Number.isNaN(bits)) return NaN;
    this.isHeard = true;
    return control.bits === 1 ? bits : withSign(bits, control);
  }

  #setAxis(at: number, { min, max, hasNull }: Each, value: number): void {
    if (Number.isNaN(value) || (hasNull && (value < min || value > max))) return;
    this.#mins[at] = Math.min(this.#mins[at]!, value);
    this.#maxes[at] = Math.max(this.#maxes[at]!, value);
    this.set('axis', this.state.axis, at, axisValue(value, this.#mins[at], this.#maxes[at]));
  }
}
