import { clearTimeout, setTimeout } from 'node:timers';
import { normalizeAxis, UNREPORTED } from '../../portable/vocabulary/raw-state.js';
import { isOneWay, type Travel } from './calibration.js';

/** Only an axis that was measured to rest this far from where it should can tell one pad from another. */
const WORN = 0.08;

/** Two positions are the same within this. */
const SAME = 0.03;

/** A stick that stands further out than this is being held. */
const FURTHEST_REST = 0.3;

/** Milliseconds for which axes must stand still to count as let go. */
const STILL_TIME = 500;

/**
 * Whether the pad is the one that was measured. Ids cannot say: another pad may be in its port, or have its serial number.
 * So it watches the worn axes: the calibration is withheld while they rest near a healthy pad's position.
 */
export class RestCheck {
  fits = true;
  readonly #axes: Int32Array;
  readonly #worn: readonly (readonly [index: number, travel: Travel])[];
  readonly #changed: () => void;
  /** Where each worn axis last came to stand. */
  #anchors: readonly number[];
  #isSettled: boolean;
  #hasMoved = false;
  #hasRestedElsewhere = false;
  #timer: NodeJS.Timeout | undefined;

  /** `changed` is called when `fits` changes between two reports. */
  constructor(axes: Int32Array, travels: ReadonlyMap<number, Travel>, changed: () => void) {
    this.#axes = axes;
    this.#changed = changed;
    this.#worn = [...travels].filter(([, it]) => Math.abs(Number(isOneWay(it)) - Math.abs(it.rest)) > WORN);
    this.#anchors = this.#positions();
    const verdict = this.#judge();
    this.fits = verdict ?? true;
    this.#isSettled = verdict === true || this.#worn.length === 0;
  }

  /** Call after each report. Returns whether `fits` has changed. */
  follow(): boolean {
    if (this.#isSettled || !this.#hasLeftAnchors()) return false;
    const before = this.fits;
    // What a system says of an axis before the device's first report may be made up.
    if (!this.#hasMoved) this.fits = this.#judge() ?? this.fits;
    this.#hasMoved ||= !this.#anchors.includes(UNREPORTED);
    this.#anchors = this.#positions();
    this.#timer = this.#timer?.refresh() ?? setTimeout(this.#cameToRest, STILL_TIME).unref();
    return this.fits !== before;
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  readonly #cameToRest = (): void => {
    const verdict = this.#judge();
    if (verdict === null) return;
    this.#hasRestedElsewhere ||= !verdict;
    this.#isSettled = verdict && !this.#hasRestedElsewhere;
    if (verdict === this.fits) return;
    this.fits = verdict;
    this.#changed();
  };

  #positions(): number[] {
    return this.#worn.map(([index]) => this.#axes[index]!);
  }

  #hasLeftAnchors(): boolean {
    for (let at = 0; at < this.#worn.length; at++)
      if (Math.abs(this.#axes[this.#worn[at]![0]]! - this.#anchors[at]!) > SAME * 32767) return true;
    return false;
  }

  /** Null if the axes are held, or have not reported. */
  #judge(): boolean | null {
    const seen = this.#worn
      .filter(([index]) => (this.#axes[index] ?? UNREPORTED) !== UNREPORTED)
      .map(([index, travel]) => ({ position: normalizeAxis(this.#axes[index]!), travel }));
    if (seen.some(({ position, travel }) => Math.abs(position - travel.rest) <= travel.noise + SAME)) return true;
    const restsBetterAlone = ({ position, travel }: (typeof seen)[number]): boolean =>
      isOneWay(travel)
        ? position * Math.sign(travel.rest) > 1 - SAME
        : Math.abs(position) <= FURTHEST_REST &&
          Math.abs(position - travel.rest) - travel.noise > Math.abs(position) + WORN;
    return seen.some(restsBetterAlone) ? false : null;
  }
}
