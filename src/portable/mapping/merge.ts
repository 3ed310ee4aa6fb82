/** The sources are merged, field by field. A lower one fills only what is still free. */
import { isAxisName } from '../vocabulary/controls.js';
import { isTrigger } from './binding-table.js';
import type { MappingField, RawInput } from './types.js';

/** Whether one push would drive both. */
export function overlap(a: RawInput, b: RawInput): boolean {
  if (a.kind !== b.kind || a.index !== b.index) return false;
  if (a.kind === 'hat' && b.kind === 'hat') return (a.mask & b.mask) !== 0;
  return a.kind !== 'axis' || b.kind !== 'axis' || a.half * b.half >= 0;
}

const isDpadAndStick = (dpad: MappingField, stick: MappingField): boolean =>
  dpad.control.startsWith('dpad') && isAxisName(stick.control);

/** A pad with one directional control may use it as both stick and d-pad; any other sharing is a mistake. */
export function conflict(a: MappingField, b: MappingField): boolean {
  return overlap(a.input, b.input) && !isDpadAndStick(a, b) && !isDpadAndStick(b, a);
}

export const uses = (bindings: readonly MappingField[], input: RawInput): boolean =>
  bindings.some((it) => overlap(it.input, input));

export const isDpad = ({ control }: MappingField): boolean => control.startsWith('dpad');

export const isAnalogTrigger = (binding: MappingField): boolean => isTrigger(binding) && binding.input.kind === 'axis';

const rivalsOf = (binding: MappingField, all: readonly MappingField[]): MappingField[] =>
  all.filter(({ control, half }) => control === binding.control && half * binding.half >= 0);

export class Merge {
  /** Where a control has two inputs, the first that is away from rest decides. */
  readonly bindings: MappingField[];
  /** Second inputs, and what a source has filled in that may not have been made for this device. */
  readonly #doubtful = new Set<MappingField>();

  constructor(top: readonly MappingField[]) {
    this.bindings = [...top];
  }

  /** Extra controls are numbered by what these leave free, so a better database later does not rename `extra1`. */
  get settled(): MappingField[] {
    return this.bindings.filter((binding) => !this.#doubtful.has(binding));
  }

  /** Takes the controls that have no input yet, and an axis for a trigger that has only a button. */
  fill(source: readonly MappingField[], { isDoubtful = false, mayShareAxes = false } = {}): this {
    const above = [...this.bindings];
    for (const binding of source) {
      const rivals = rivalsOf(binding, above);
      if (mayShareAxes ? above.some((it) => conflict(it, binding)) : uses(above, binding.input)) continue;
      if (rivals.length > 0 && (!isAnalogTrigger(binding) || rivals.some(isAnalogTrigger))) continue;
      this.bindings.splice(rivals[0] ? this.bindings.indexOf(rivals[0]) : this.bindings.length, 0, binding);
      for (const doubtful of isDoubtful ? [binding] : rivals) this.#doubtful.add(doubtful);
    }
    return this;
  }

  /**
   * Firmware differs in whether it sends a d-pad as a hat or as buttons, and a trigger as an axis or as a button, and it
   * declares what it never sends. So each may have a second input of another kind.
   */
  addSecondInputs(source: readonly MappingField[]): this {
    for (const binding of source) {
      const rivals = rivalsOf(binding, this.bindings);
      const isOtherKind = rivals.length > 0 && rivals.every(({ input }) => input.kind !== binding.input.kind);
      const fits = isOtherKind && (isDpad(binding) || isTrigger(binding));
      if (fits) this.addInput(binding);
    }
    return this;
  }

  /** Adds an input to its control, whatever that has already, unless the input is in use. */
  addInput(binding: MappingField): void {
    if (uses(this.bindings, binding.input)) return;
    this.bindings.push(binding);
    this.#doubtful.add(binding);
  }
}

/** An entry's hotkey is no home button where a line knows one, and a line knows better where a trigger's axis rests. */
export function mergeEntry(entry: readonly MappingField[], beneath: readonly MappingField[]): Merge {
  const isOnSameAxis = (own: MappingField): boolean =>
    isAnalogTrigger(own) &&
    rivalsOf(own, beneath).some((it) => isAnalogTrigger(it) && it.input.index === own.input.index);
  // A front end needs a d-pad, so a stick that is sent as a hat gets saved as one.
  const isStick = (own: MappingField): boolean =>
    own.input.kind === 'hat' && beneath.some((it) => isDpadAndStick(own, it) && overlap(own.input, it.input));
  const top = entry.filter((own) => own.control !== 'home' && !isOnSameAxis(own) && !isStick(own));
  return new Merge(top).fill(beneath, { mayShareAxes: true }).fill(entry);
}
