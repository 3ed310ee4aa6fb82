/** Two actions conflict where one control would trigger both at the same time. */
import { isAxisName } from '../vocabulary/controls.js';
import type { BindingStore } from './binding-store.js';
import { type Binding, partsOf, type Source, sourceOf } from './bindings.js';
import type { ActionSpec } from './options.js';

export interface Conflict<Action extends string = string> {
  readonly actions: readonly [Action, Action];
  /** Of each action, the binding that overlaps the other's. */
  readonly bindings: readonly [Binding, Binding];
}

/** A chord is a control of its own, since sharing buttons is what chords are for. */
function controlsOf(source: Source): string[] {
  if (source === 'dpad') return ['dpadUp', 'dpadDown', 'dpadLeft', 'dpadRight'];
  if (typeof source === 'string') return isAxisName(source) ? [`${source}+`, `${source}-`] : [source];
  if ('stick' in source) return controlsOf({ axes: { x: `${source.stick}X`, y: `${source.stick}Y` } });
  if ('axes' in source) return Object.values(source.axes).flatMap(controlsOf);
  if ('pedal' in source) return controlsOf(source.pedal);
  if ('chord' in source) return [source.chord.flatMap(controlsOf).sort().join(' ')];
  return 'keys' in source || 'pair' in source ? partsOf(source).flatMap(controlsOf) : [JSON.stringify(source)];
}

const mayCoincide = <Value>(one: Value | undefined, other: Value | undefined): boolean =>
  one === undefined || other === undefined || one === other;

/** The conflicts that `binding` has, or would have, as one of `own`'s. */
export function conflictsOf(
  own: ActionSpec,
  binding: Binding,
  others: readonly ActionSpec[],
  store: BindingStore,
  player: number | undefined,
): Conflict[] {
  const controls = controlsOf(sourceOf(binding));
  return others
    .filter(
      (other) =>
        other !== own && mayCoincide(own.context, other.context) && mayCoincide(player ?? own.player, other.player),
    )
    .flatMap(({ name }) =>
      store
        .get(name, player)
        .filter((theirs) => controlsOf(sourceOf(theirs)).some((control) => controls.includes(control)))
        .map((theirs): Conflict => structuredClone({ actions: [own.name, name], bindings: [binding, theirs] })),
    );
}

/** Each pair once. */
export function findConflicts(
  specs: readonly ActionSpec[],
  store: BindingStore,
  player: number | undefined,
): Conflict[] {
  return specs.flatMap((own, at) =>
    mayCoincide(player, own.player)
      ? store.get(own.name, player).flatMap((binding) => conflictsOf(own, binding, specs.slice(at + 1), store, player))
      : [],
  );
}
