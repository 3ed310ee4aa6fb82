/** What is merged beneath the source that describes a device best. */
import { isAxisName, isExtraButtonName } from '../vocabulary/controls.js';
import { Key, NO_CODE, TOUCHPAD_CLICK } from '../vocabulary/evdev-codes.js';
import type { Kind } from '../vocabulary/hardware.js';
import type { RawKind } from '../vocabulary/raw-state.js';
import { isTrigger, valueOf } from './binding-table.js';
import { isOnDevice, isOptional } from './contradiction.js';
import { genericMapping } from './generic.js';
import { bindCodes, type Identified, realAxesOf } from './identify.js';
import { ARROW_DPAD, type CodeLayout } from './known-drivers.js';
import { isDpad, type Merge, overlap, uses } from './merge.js';
import type { MappingField } from './types.js';

const onButton = (control: MappingField['control'], index: number): MappingField[] =>
  index < 0 ? [] : [{ control, half: 0, input: { kind: 'button', index } }];

/** Codes that a driver has chosen are as good as any mapping. */
export function fillFromCodes(merge: Merge, { coded, hasDriverCodes, isKnownModel, codes }: Identified): void {
  const isBelieved = (binding: MappingField): boolean => {
    const rival = merge.bindings.find(({ control }) => control === binding.control);
    if (rival && isTrigger(binding)) return (hasDriverCodes || isKnownModel) && !uses(coded, rival.input);
    return hasDriverCodes || (isOptional(binding) && (isKnownModel || binding.control === 'share'));
  };
  merge.fill([...coded.filter(isBelieved), ...onButton('touchpad', codes?.button.indexOf(TOUCHPAD_CLICK) ?? -1)]);
}

/** The two buttons that go with the triggers: by their codes, or in plain HID pads between the shoulders and select. */
export function triggerButtons(bindings: readonly MappingField[], { codes, coded }: Identified): MappingField[] {
  const isOn = (control: string, index: number): boolean =>
    bindings.some(({ input, ...it }) => it.control === control && input.kind === 'button' && input.index === index);
  const isInHidOrder = isOn('leftShoulder', 4) && isOn('rightShoulder', 5) && isOn('select', 8);
  const [left = -1, right = -1] =
    coded.length > 0 ? [Key.TL2, Key.TR2].map((code) => codes!.button.indexOf(code)) : isInHidOrder ? [6, 7] : [];
  return left < 0 || right < 0 ? [] : [...onButton('leftTrigger', left), ...onButton('rightTrigger', right)];
}

const BORROWED: readonly CodeLayout[] = [
  { home: ['HOMEPAGE'], select: ['BACK'], share: ['RECORD'] },
  { home: ['MENU'] },
];

/** Whether a source has most shoulder and menu buttons where the chosen mapping does. Similar pads differ in their face buttons. */
function agrees(source: readonly MappingField[], above: readonly MappingField[]): boolean {
  const verdicts = source.flatMap(({ control, input }) => {
    const rival = /Shoulder|select|start/.test(control) && above.find((it) => it.control === control);
    return rival ? overlap(rival.input, input) : [];
  });
  return verdicts.filter(Boolean).length * 2 > verdicts.length;
}

/** Many pads declare axes that they lack, which stand anywhere. An axis is believed if it is at rest, and a stick only whole. */
function withoutPhantomAxes(
  source: readonly MappingField[],
  above: readonly MappingField[],
  { state, codes }: Identified,
): MappingField[] {
  const isGood = (binding: MappingField): boolean => {
    const { input } = binding;
    if (input.kind !== 'axis') return !isAxisName(binding.control);
    const isPlain = input.half === 0 && !input.inverted && binding.half === 0 && codes?.axis[input.index] !== NO_CODE;
    return isPlain && !uses(above, input) && Math.abs(valueOf(binding, state)) < (isTrigger(binding) ? 0.1 : 0.5);
  };
  const good = source.filter(isGood);
  const hasPartner = ({ control }: MappingField): boolean =>
    good.some(
      (it) => it.control !== control && isAxisName(it.control) && it.control.slice(0, -1) === control.slice(0, -1),
    );
  return good.filter((binding) => !isAxisName(binding.control) || hasPartner(binding));
}

/** `others` are the lines and the entry that did not come first. They, and then the usual layout, fill what is free. */
function fillFromOthers(
  merge: Merge,
  device: Identified,
  kind: Kind,
  others: readonly (readonly MappingField[])[],
): void {
  const isPad = kind === 'gamepad' || kind === 'arcade stick';
  const usual = genericMapping(device, kind).bindings;
  // Every generic layout has hats and sticks in the same place. But a pad with five axes has an unused one, anywhere after the second.
  const isUniversal = ({ control, input }: MappingField): boolean =>
    input.kind === 'hat' || (isAxisName(control) && (control.startsWith('left') || realAxesOf(device).length !== 5));
  const sources = [...others, usual.filter(({ input }) => device.coded.length > 0 || input.kind !== 'axis')];
  for (const source of [...sources.filter((it) => agrees(it, merge.settled)), usual.filter(isUniversal)]) {
    const offered = source.filter(
      (it) => isOnDevice(it, device) && (isPad || isDpad(it)) && !isExtraButtonName(it.control),
    );
    const believed = withoutPhantomAxes(offered, merge.bindings, device);
    merge.fill(believed, { isDoubtful: true }).addSecondInputs(believed);
  }
}

/** A mapping may have been made for a smaller pad with the same ids, or for other firmware. This gives what is left a place. */
export function fillTheRest(
  merge: Merge,
  device: Identified,
  kind: Kind,
  others: () => (readonly MappingField[])[],
): void {
  const { codes, coded, state } = device;
  const byCode = (layout: CodeLayout): MappingField[] => (codes ? bindCodes(layout, { ...codes, hat: [] }) : []);
  for (const binding of BORROWED.flatMap(byCode))
    if (codes!.borrowed?.includes(codes!.button[binding.input.index]!)) merge.addInput(binding);
  merge.addSecondInputs(coded.filter(({ input }) => input.kind !== 'axis'));
  const triggers = triggerButtons(merge.bindings, device).filter((it) => isOnDevice(it, device));
  const placed = [...merge.bindings, ...triggers];
  const hasFree = (kind: RawKind): boolean =>
    state[kind].some((_, index) => !placed.some(({ input }) => input.kind === kind && input.index === index));
  // Most pads have nothing left, and so need no other source to be read.
  if (hasFree('button') || hasFree('axis') || hasFree('hat')) fillFromOthers(merge, device, kind, others());
  const arrows = byCode(ARROW_DPAD);
  if (arrows.length === 4) merge.fill(arrows, { isDoubtful: true }).addSecondInputs(arrows);
  merge.addSecondInputs(triggers);
  if (coded.length === 0) merge.fill(triggers, { isDoubtful: true });
}
