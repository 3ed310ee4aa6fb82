import { conflict } from '../../../portable/mapping/conflicts.js';
import { formatInput } from '../../../portable/mapping/sdl-format.js';
import type { Binding, RawInput } from '../../../portable/mapping/types.js';
import { isAxisName } from '../../../portable/vocabulary/controls.js';
import { Detector, type RawReading } from './detector.js';
import { ALL_STEPS, type Step, STEPS } from './steps.js';

function bindingOf({ control, half }: Step, input: RawInput): Binding {
  if (!isAxisName(control) || input.kind !== 'axis' || half < 0) return { control, half, input };
  return { control, half: 0, input: { ...input, half: 0, inverted: input.inverted || input.half < 0 } };
}

const isSameTarget = (a: Binding, b: Binding): boolean => a.control === b.control && a.half * b.half >= 0;

/** The questions and their answers, apart from any screen. */
export class Wizard {
  readonly detector = new Detector();
  /** What the last push or key did. */
  message = '';
  steps: readonly Step[];
  /** How the pad is mapped now. A line has no names for the numbered extras, which are whatever it leaves out. */
  readonly #present: readonly Binding[];
  /** One for each step that was asked: null if it was skipped. */
  readonly #answers: { readonly step: Step; readonly binding: Binding | null }[] = [];

  /** With `only`, it asks for those controls alone. */
  constructor(present: readonly Binding[] = [], only?: readonly string[]) {
    this.#present = present.filter(({ control }) => !control.startsWith('extra'));
    this.steps = only ? ALL_STEPS.filter(({ control }) => only.includes(control)) : STEPS;
  }

  get answered(): Binding[] {
    return this.#answers.flatMap(({ binding }) => binding ?? []);
  }

  /** The answers, and the present bindings whose controls and inputs no answer has taken. */
  get bindings(): Binding[] {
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
