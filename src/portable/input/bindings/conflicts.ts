/** Two actions conflict where one control would trigger both at the same time. */
import type { Pad } from '../../core/pad.js';
import type { ActionSpec } from '../actions/options.js';
import type { BindingStore } from './binding-store.js';
import { type Binding, keyOf, type ParsedBinding, type Source, writeBinding } from './bindings.js';
import { placedOn, renamed } from './bound-device.js';

export interface Conflict<Action extends string = string> {
  readonly actions: readonly [Action, Action];
  /** Of each action, the binding that overlaps the other's. */
  readonly bindings: readonly [Binding, Binding];
}

/** A chord is a control of its own, since sharing buttons is what chords are for. */
function controlsOf(source: Source): string[] {
  const halves = (name: string): string[] => [`${name}+`, `${name}-`];
  switch (source.type) {
    case 'dpad':
      return ['dpadUp', 'dpadDown', 'dpadLeft', 'dpadRight'];
    case 'button':
      return [source.name];
    case 'axis':
      return source.side === 0 ? halves(source.name) : [`${source.name}${source.side > 0 ? '+' : '-'}`];
    case 'pedal':
      return halves(source.name);
    case 'stick':
      return [source.x, source.y].flatMap(halves);
    case 'chord':
      return [source.parts.flatMap(controlsOf).sort().join(' ')];
    default:
      return 'parts' in source ? source.parts.flatMap(controlsOf) : [keyOf(source)];
  }
}

/** Where both name their device, they are compared by that device's own names. */
function overlap(one: ParsedBinding, other: ParsedBinding, pad: Pad | null): boolean {
  const controls = ({ source, device }: ParsedBinding): string[] =>
    controlsOf(
      one.device && other.device
        ? renamed(source, (name) => `${device!.name} ${device!.deviceId} ${device!.controls[name]}`)
        : placedOn(pad, source),
    );
  return controls(one).some((control) => controls(other).includes(control));
}

export interface ParsedConflict {
  readonly actions: readonly [string, string];
  readonly bindings: readonly [ParsedBinding, ParsedBinding];
}

export const writeConflict = ({ actions, bindings: [one, other] }: ParsedConflict): Conflict => ({
  actions: [...actions],
  bindings: [writeBinding(one), writeBinding(other)],
});

const mayCoincide = <Value>(one: Value | undefined, other: Value | undefined): boolean =>
  one === undefined || other === undefined || one === other;

/** The conflicts that `binding` has, or would have, as one of `own`'s. `pad` says where `confirm` is. */
export function conflictsOf(
  own: ActionSpec,
  binding: ParsedBinding,
  others: readonly ActionSpec[],
  store: BindingStore,
  player: number | undefined,
  pad: Pad | null,
): ParsedConflict[] {
  return others
    .filter((other) => !(own.tap && other.hold > 0) && !(other.tap && own.hold > 0))
    .filter(
      (other) =>
        other !== own && mayCoincide(own.context, other.context) && mayCoincide(player ?? own.player, other.player),
    )
    .flatMap(({ name }) =>
      store
        .get(name, player)
        .filter((theirs) => overlap(binding, theirs, pad))
        .map((theirs): ParsedConflict => ({ actions: [own.name, name], bindings: [binding, theirs] })),
    );
}

/** Each pair once. */
export function findConflicts(
  specs: readonly ActionSpec[],
  store: BindingStore,
  player: number | undefined,
  pad: Pad | null,
): ParsedConflict[] {
  return specs.flatMap((own, at) =>
    mayCoincide(player, own.player)
      ? store
          .get(own.name, player)
          .flatMap((binding) => conflictsOf(own, binding, specs.slice(at + 1), store, player, pad))
      : [],
  );
}
