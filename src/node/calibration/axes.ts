import { type BindingTable, type Output } from '../../portable/mapping/binding-table.js';
import { normalizeAxis, type RawState, UNREPORTED } from '../../portable/vocabulary/raw-state.js';
import type { ControlName } from '../../portable/core/device.js';
import { calibrated, type Calibration, type Travel } from './calibration.js';

/** A control that is the whole of one raw axis. It is known by its name, which unlike the number is the same on every driver. */
export interface AnalogControl {
  readonly name: ControlName;
  readonly kind: Output['kind'];
  readonly index: number;
  /** -1 where the mapping turns the axis round. */
  readonly sign: number;
}

export function analogControls({ outputs }: BindingTable): AnalogControl[] {
  return outputs.flatMap(({ kind, bindings }) => {
    const { control, input } = bindings.find(({ half, input }) => half === 0 && input.kind === 'axis') ?? {};
    if (kind === 'button' || input?.kind !== 'axis' || input.half !== 0) return [];
    return { name: control!, kind, index: input.index, sign: input.inverted ? -1 : 1 };
  });
}

/** A device's raw state with its axes corrected, for the mapping to read in place of it. */
export class CalibratedAxes {
  readonly state: RawState;
  readonly #raw: RawState;
  readonly #byIndex: ({ readonly sign: number; readonly travel: Travel } | undefined)[];

  constructor(raw: RawState, table: BindingTable, { controls }: Calibration) {
    this.#raw = raw;
    this.state = { ...raw, axis: raw.axis.slice() };
    this.#byIndex = Array.from(raw.axis, () => undefined);
    for (const { name, index, sign } of analogControls(table))
      if (controls[name]) this.#byIndex[index] = { sign, travel: controls[name] };
    for (const index of raw.axis.keys()) this.follow(index);
  }

  follow(index: number): void {
    const raw = this.#raw.axis[index]!;
    const own = this.#byIndex[index];
    if (!own || raw === UNREPORTED) return void (this.state.axis[index] = raw);
    const position = own.sign * calibrated(own.sign * normalizeAxis(raw), own.travel);
    this.state.axis[index] = Math.round(position * (position < 0 ? 32768 : 32767));
  }
}
