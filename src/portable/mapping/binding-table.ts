import {
  AXES,
  type AxisName,
  Button,
  type ButtonName,
  type ExtraAxisName,
  type ExtraButtonName,
  isAxisName,
  isExtraAxisName,
  isExtraButtonName,
  NAMED_EXTRA_BUTTONS,
  STANDARD_BUTTONS,
} from '../vocabulary/controls.js';
import { normalizeAxis, type RawKind, type RawState, UNREPORTED } from '../vocabulary/raw-state.js';
import type { MappingField, RawInput } from './types.js';

/** One standard control and the bindings that drive it. */
export interface Output {
  readonly kind: 'stick' | 'trigger' | 'button';
  readonly index: number;
  readonly bindings: MappingField[];
}

export interface BindingTable {
  readonly extraButtons: readonly ExtraButtonName[];
  readonly extraAxes: readonly ExtraAxisName[];
  readonly outputs: readonly Output[];
  /** The outputs that each raw control affects. */
  readonly affected: Readonly<Record<RawKind, readonly (readonly Output[])[]>>;
  /** For each raw axis, the standard one that is its plain copy and all that it affects, or -1. Most input is such. */
  readonly copies: readonly number[];
}

export interface StandardState {
  setButton(index: number, value: number): void;
  setAxis(index: number, value: number): void;
}

export function isTrigger({ control }: MappingField): boolean {
  return control === 'leftTrigger' || control === 'rightTrigger';
}

export function exists(input: RawInput, state: RawState): boolean {
  return input.index < state[input.kind].length;
}

export function standsAt(position: number, index: number, { axis }: RawState): boolean {
  return axis[index] !== UNREPORTED && Math.abs(normalizeAxis(axis[index]!) - position) < 0.05;
}

export const isCentred = ({ index }: RawInput, state: RawState): boolean => standsAt(0, index, state);

/** Bindings to controls that the device lacks are left out. */
export function compile(allBindings: readonly MappingField[], state: RawState): BindingTable {
  const byControl = new Map<MappingField['control'], MappingField[]>();
  for (const binding of allBindings) {
    if (exists(binding.input, state))
      byControl.set(binding.control, (byControl.get(binding.control) ?? []).concat(binding));
  }
  const controls = [...byControl.keys()];
  const extras = controls.filter(isExtraButtonName);
  const extraButtons = [...new Set([...NAMED_EXTRA_BUTTONS.filter((name) => extras.includes(name)), ...extras])];
  const buttons: ButtonName[] = [...STANDARD_BUTTONS, ...extraButtons];
  const extraAxes = controls.filter(isExtraAxisName);
  const axes: AxisName[] = [...AXES, ...extraAxes];

  const outputs = controls.map((control): Output => {
    const own = byControl.get(control)!;
    if (isAxisName(control)) return { kind: 'stick', index: axes.indexOf(control), bindings: own };
    const index = buttons.indexOf(control);
    return {
      kind: index === Button.leftTrigger || index === Button.rightTrigger ? 'trigger' : 'button',
      index,
      bindings: own,
    };
  });
  const noneYet = (kind: RawKind): Output[][] => Array.from(state[kind], () => []);
  const affected = { button: noneYet('button'), axis: noneYet('axis'), hat: noneYet('hat') };
  for (const output of outputs) {
    for (const { input } of output.bindings) {
      const list = affected[input.kind][input.index]!;
      if (!list.includes(output)) list.push(output);
    }
  }
  return { extraButtons, extraAxes, outputs, affected, copies: affected.axis.map(findCopy) };
}

function findCopy(outputs: readonly Output[]): number {
  if (outputs.length !== 1) return -1;
  const { kind, index, bindings } = outputs[0]!;
  const { half, input } = bindings[0]!;
  const isWhole = half === 0 && input.kind === 'axis' && input.half === 0 && !input.inverted;
  return kind === 'stick' && bindings.length === 1 && isWhole ? index : -1;
}

/** Where one binding puts its control. */
export function valueOf(binding: MappingField, state: RawState): number {
  const kind = isAxisName(binding.control) ? 'stick' : isTrigger(binding) ? 'trigger' : 'button';
  return evaluateBinding(binding, kind, state);
}

/** Follows the change of one raw control. */
export function applyChange(
  table: BindingTable,
  kind: RawKind,
  index: number,
  state: RawState,
  target: StandardState,
): void {
  const copy = kind === 'axis' ? table.copies[index]! : -1;
  if (copy >= 0) return target.setAxis(copy, normalizeAxis(state.axis[index]!));
  const { axis, button, hat } = table.affected;
  apply((kind === 'axis' ? axis : kind === 'button' ? button : hat)[index]!, state, target);
}

/** Releases come first, so a d-pad that jumps from one side to the other never shows both. */
export function apply(outputs: readonly Output[], state: RawState, target: StandardState): void {
  if (outputs.length > 1) release(outputs, state, target);
  for (let at = 0; at < outputs.length; at++) {
    const output = outputs[at]!;
    if (output.kind === 'stick') target.setAxis(output.index, evaluate(output, state));
    else target.setButton(output.index, evaluate(output, state));
  }
}

function release(outputs: readonly Output[], state: RawState, target: StandardState): void {
  for (const output of outputs)
    if (output.kind !== 'stick' && evaluate(output, state) === 0) target.setButton(output.index, 0);
}

/** As in SDL, the first binding that is away from rest decides. */
function evaluate({ kind, bindings }: Output, state: RawState): number {
  for (let at = 0; at < bindings.length; at++) {
    const value = evaluateBinding(bindings[at]!, kind, state);
    if (value !== 0) return value;
  }
  return 0;
}

function evaluateBinding({ half, input }: MappingField, kind: Output['kind'], state: RawState): number {
  if (input.kind !== 'axis') {
    const isOn = input.kind === 'button' ? state.button[input.index]! : state.hat[input.index]! & input.mask;
    return isOn ? half || 1 : 0;
  }

  const raw = state.axis[input.index]!;
  if (raw === UNREPORTED || (input.half > 0 ? raw < 0 : input.half < 0 && raw > 0)) return 0;
  const position = normalizeAxis(raw);
  const isWholeStick = kind === 'stick' && half === 0;
  if (isWholeStick && input.half === 0) return input.inverted ? -position : position;

  const forward = input.half === 0 ? (position + 1) / 2 : position * input.half;
  const travel = input.inverted ? 1 - forward : forward;
  if (kind === 'button') return travel > 0.5 ? 1 : 0;
  return isWholeStick ? travel * 2 - 1 : travel * (half || 1);
}
