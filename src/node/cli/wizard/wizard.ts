import { conflict } from '../../../portable/mapping/conflicts.js';
import { formatInput } from '../../../portable/mapping/sdl-format.js';
import type { Binding, RawInput } from '../../../portable/mapping/types.js';
import { isAxisName } from '../../../portable/vocabulary/controls.js';
import { Detector, type RawReading } from './detector.js';
import { PADDLE_STEPS, type Step, STEPS } from './steps.js';

function bindingOf({ control, half }: Step, input: RawInput): Binding {
  if (!isAxisName(control) || input.kind !== 'axis' || half < 0) return { control, half, input };
  return { control, half: 0, input: { ...input, half: 0, inverted: input.inverted || input.half < 0 } };
}

/** The questions and their answers, apart from any screen. */
export class Wizard {
  readonly detector = new Detector();
  /** What the last push or key did. */
  message = '';
  steps = STEPS;
  /** One for each step that was asked: null if it was skipped. */
  readonly #answers: { readonly step: Step; readonly binding: Binding | null }[] = [];

  get bindings(): Binding[] {
    return this.#answers.flatMap(({ binding }) => binding ?? []);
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
    const taken = this.bindings.find((earlier) => conflict(earlier, binding));
    this.message = taken
      ? `That is already ${taken.control}. Try another, skip, or go back.`
      : `${step.control} is ${formatInput(binding.input)}.`;
    if (!taken) this.#answers.push({ step, binding });
  }

  askForPaddles(): void {
    this.steps = [...STEPS, ...PADDLE_STEPS];
  }

  skip(): void {
    const { step } = this;
    if (!step) return;
    this.#answers.push({ step, binding: null });
    this.detector.forgetGesture();
    this.message = `Skipped ${step.control}.`;
  }

  back(): void {
    this.#answers.pop();
    this.detector.forgetGesture();
    this.message = '';
  }
}
