import type { ButtonName } from '../../../portable/vocabulary/controls.js';
import { StickStats } from './stick-stats.js';

/** How long a tap stays lit, however short it was. */
const LINGER_TIME = 250;

const RATE_WINDOW = 1000;

/** What the tester remembers of one pad. */
export class PadHistory {
  sticks = [new StickStats(), new StickStats()] as const;
  /** The most changes that one control made in a second. SDL does not mark reports, but each moves a control once. */
  reportRate = 0;
  lightTests = 0;
  triggerTests = 0;
  readonly #pressedAt = new Map<ButtonName, number>();
  readonly #changeTimes = new Map<string, number[]>();

  notePress(button: ButtonName, time: number): void {
    this.#pressedAt.set(button, time);
  }

  noteChange(control: string, time: number): void {
    const times = this.#changeTimes.get(control) ?? [];
    times.push(time);
    while (time - times[0]! >= RATE_WINDOW) times.shift();
    this.#changeTimes.set(control, times);
    this.reportRate = Math.max(this.reportRate, times.length);
  }

  recentPresses(time: number): ButtonName[] {
    return [...this.#pressedAt].filter(([, pressedAt]) => time - pressedAt < LINGER_TIME).map(([button]) => button);
  }

  clear(): void {
    this.sticks = [new StickStats(), new StickStats()];
    this.reportRate = 0;
  }
}
