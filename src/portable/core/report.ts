/**
 * Why a pad's controls changed:
 * - `input`: the device reported that the player moved them. Nothing else can start a dead-man action.
 * - `connect`: they were found like this as the pad connected, or released as it left.
 * - `remap`: its mapping or its calibration changed.
 * - `pause`: its manager was paused or resumed.
 * - `silence`: it said nothing for too long, or has been heard again.
 * - `link`: the link that it came over was lost, or has returned.
 */
export type Cause = 'input' | 'connect' | 'remap' | 'pause' | SilenceCause;

export const SILENCE_CAUSES = ['silence', 'link'] as const;
export type SilenceCause = (typeof SILENCE_CAUSES)[number];

/** After a silence, a control that is found held was held before, and is no new press. */
export const followsSilence = (cause: Cause): cause is SilenceCause => cause === 'silence' || cause === 'link';

/** The controls that changed at one moment, in order. It is reused, so that a report allocates nothing. */
export class Report {
  cause: Cause = 'input';
  length = 0;
  /** A button's index, or the bitwise complement of an axis's. */
  readonly #controls: number[] = [];

  addButton(index: number): void {
    this.#controls[this.length++] = index;
  }

  addAxis(index: number): void {
    this.#controls[this.length++] = ~index;
  }

  isAxis(at: number): boolean {
    return this.#controls[at]! < 0;
  }

  index(at: number): number {
    const control = this.#controls[at]!;
    return control < 0 ? ~control : control;
  }
}
