import { conflict } from '../../../portable/mapping/merge.js';
import { formatInput } from '../../../portable/mapping/sdl-format.js';
import type { MappingField, RawInput } from '../../../portable/mapping/types.js';
import { type ButtonName, isAxisName } from '../../../portable/vocabulary/controls.js';
import { Detector, type RawReading, type Step } from './detector.js';

const press = (control: ButtonName, what: string): Step => ({ control, half: 0, prompt: `Press ${what}` });

/** The second direction of each axis is asked for only if the first was not an axis. */
const stick = (side: 'left' | 'right'): Step[] =>
  (
    [
      ['X', 1, 'right'],
      ['X', -1, 'left'],
      ['Y', 1, 'down'],
      ['Y', -1, 'up'],
    ] as const
  ).map(([axis, half, way]) => ({
    control: `${side}${axis}`,
    half,
    prompt: `Push the ${side} stick ${way}`,
  }));

export const STEPS: readonly Step[] = [
  press('south', 'the bottom face button'),
  press('east', 'the right face button'),
  press('west', 'the left face button'),
  press('north', 'the top face button'),
  press('dpadUp', 'up on the d-pad'),
  press('dpadDown', 'down on the d-pad'),
  press('dpadLeft', 'left on the d-pad'),
  press('dpadRight', 'right on the d-pad'),
  press('leftShoulder', 'the left shoulder button'),
  press('rightShoulder', 'the right shoulder button'),
  press('leftTrigger', 'the left trigger all the way'),
  press('rightTrigger', 'the right trigger all the way'),
  press('select', 'the left centre button (select)'),
  press('start', 'the right centre button (start)'),
  press('home', 'the home button'),
  press('leftStick', 'the left stick in'),
  press('rightStick', 'the right stick in'),
  ...stick('left'),
  ...stick('right'),
  press('touchpad', 'the touchpad, if there is one'),
  press('share', 'the share or capture button, if there is one'),
];

/** Asked for only on request, since few pads have them. */
export const PADDLE_STEPS: readonly Step[] = [
  press('paddle1', 'the upper right back button'),
  press('paddle2', 'the upper left back button'),
  press('paddle3', 'the lower right back button'),
  press('paddle4', 'the lower left back button'),
];

const ALL_STEPS: readonly Step[] = [...STEPS, ...PADDLE_STEPS];

export const MAPPABLE: readonly string[] = [...new Set(ALL_STEPS.map(({ control }) => control))];

function bindingOf({ control, half }: Step, input: RawInput): MappingField {
  if (!isAxisName(control) || input.kind !== 'axis' || half < 0) return { control, half, input };
  return { control, half: 0, input: { ...input, half: 0, inverted: input.inverted || input.half < 0 } };
}

const isSameTarget = (a: MappingField, b: MappingField): boolean => a.control === b.control && a.half * b.half >= 0;

/** The questions and their answers, apart from any screen. */
export class Wizard {
  readonly detector = new Detector();
  /** What the last push or key did. */
  message = '';
  steps: readonly Step[];
  /** How the pad is mapped now. A line has no names for the numbered extras, which are whatever it leaves out. */
  readonly #present: readonly MappingField[];
  /** One for each step that was asked: null if it was skipped. */
  readonly #answers: { readonly step: Step; readonly binding: MappingField | null }[] = [];

  /** With `only`, it asks for those controls alone. */
  constructor(present: readonly MappingField[] = [], only?: readonly string[]) {
    this.#present = present.filter(({ control }) => !control.startsWith('extra'));
    this.steps = only ? ALL_STEPS.filter(({ control }) => only.includes(control)) : STEPS;
  }

  get answered(): MappingField[] {
    return this.#answers.flatMap(({ binding }) => binding ?? []);
  }

  /** The answers, and the present bindings whose controls and inputs no answer has taken. */
  get bindings(): MappingField[] {
    const { answered } = this;
    const kept = this.#present.filter((old) => !answered.some((it) => isSameTarget(it, old) || conflict(it, old)));
    return [...answered, ...kept];
  }

  /** The controls that are left with no binding, since an answer took their input. */
  get displaced(): string[] {
    const bound = this.bindings.map(({ control }) => control);
    return [...new Set(this.#present.map(({ control }) => control))].filter((control) => !bound.includes(control));
  }

  /** Null once all are answered. */
  get step(): Step | null {
    const last = this.#answers.at(-1);
    const next = last ? this.steps.indexOf(last.step) + 1 : 0;
    const needsOtherSide = last?.binding && last.binding.half !== 0;
    return this.steps[this.steps[next]?.half === -1 && !needsOtherSide ? next + 1 : next] ?? null;
  }

  feed(raw: RawReading, time: number): void {
    const { step } = this;
    const input = step && this.detector.feed(raw, step, time);
    if (!input) return;
    const binding = bindingOf(step, input);
    const taken = this.answered.find((earlier) => conflict(earlier, binding));
    this.message = taken
      ? `That is already ${taken.control}. Try another, skip, or go back.`
      : `${step.control} is ${formatInput(binding.input)}.`;
    if (!taken) this.#answers.push({ step, binding });
  }

  askForPaddles(): void {
    this.steps = ALL_STEPS;
  }

  skip(): void {
    const { step } = this;
    if (!step) return;
    this.#answers.push({ step, binding: null });
    this.detector.forgetGesture();
    const inputs = this.bindings
      .filter(({ control }) => control === step.control)
      .map(({ input }) => formatInput(input));
    this.message = `Skipped ${step.control}${inputs.length > 0 ? `, which stays ${inputs.join(' and ')}` : ''}.`;
  }

  back(): void {
    this.#answers.pop();
    this.detector.forgetGesture();
    this.message = '';
  }
}
