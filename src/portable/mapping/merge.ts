/** The fourth step: the sources are merged, binding by binding. A lower one fills only what is still free. */
import { isTrigger } from './binding-table.js';
import { conflict, overlap } from './conflicts.js';
import type { Binding, RawInput } from './types.js';

export const uses = (bindings: readonly Binding[], input: RawInput): boolean =>
  bindings.some((it) => overlap(it.input, input));

export const isDpad = ({ control }: Binding): boolean => control.startsWith('dpad');

const isAnalogTrigger = (binding: Binding): boolean => isTrigger(binding) && binding.input.kind === 'axis';

const rivalsOf = (binding: Binding, all: readonly Binding[]): Binding[] =>
  all.filter(({ control, half }) => control === binding.control && half * binding.half >= 0);

export class Merge {
  /** Where a control has two inputs, the first that is away from rest decides. */
  readonly bindings: Binding[];
  /** Second inputs, and what a source has filled in that may not have been made for this device. */
  readonly #doubtful = new Set<Binding>();

  constructor(top: readonly Binding[]) {
    this.bindings = [...top];
  }

  /** The extra controls are numbered by these alone, so that a new source renames none of them. */
  get settled(): Binding[] {
    return this.bindings.filter((binding) => !this.#doubtful.has(binding));
  }

  /** Takes the controls that have no input yet, and an axis for a trigger that has only a button. */
  fill(source: readonly Binding[], { isDoubtful = false, mayShareAxes = false } = {}): this {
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
  addSecondInputs(source: readonly Binding[]): this {
    for (const binding of source) {
      const rivals = rivalsOf(binding, this.bindings);
      const isOtherKind = rivals.length > 0 && rivals.every(({ input }) => input.kind !== binding.input.kind);
      const fits = isOtherKind && (isDpad(binding) || isTrigger(binding));
      if (fits) this.addInput(binding);
    }
    return this;
  }

  /** Adds an input to its control, whatever that has already, unless the input is in use. */
  addInput(binding: Binding): void {
    if (uses(this.bindings, binding.input)) return;
    this.bindings.push(binding);
    this.#doubtful.add(binding);
  }
}

/** An entry's hotkey is no home button where a line knows one, and a line knows better where a trigger's axis rests. */
export function mergeEntry(entry: readonly Binding[], beneath: readonly Binding[]): Merge {
  const isOnSameAxis = (own: Binding): boolean =>
    isAnalogTrigger(own) &&
    rivalsOf(own, beneath).some((it) => isAnalogTrigger(it) && it.input.index === own.input.index);
  const top = entry.filter((own) => own.control !== 'home' && !isOnSameAxis(own));
  return new Merge(top).fill(beneath, { mayShareAxes: true }).fill(entry);
}
