import type { ControlName } from '../../../portable/core/device.js';
import type { Pad } from '../../../portable/core/pad.js';
import { followsSilence, type Report } from '../../../portable/core/report.js';
import { isPressed } from '../../../portable/vocabulary/controls.js';
import { StickStats } from './stick-stats.js';

/** No finger presses a button again this soon after it let go. A worn contact does. */
const BOUNCE_TIME = 20;

/** An axis or a trigger counts as tried once it has been this far from its rest. */
const TRIED = 0.3;

export interface ButtonHealth {
  presses: number;
  bounces: number;
  releasedAt: number;
}

/** What has been seen of one physical pad, through all its connections. */
export class PadHealth {
  index = 0;
  name = '';
  isCalibrated = false;
  controls: readonly ControlName[] = [];
  /** Its first connection is none. */
  dropouts = -1;
  readonly tried = new Set<ControlName>();
  readonly buttons = new Map<ControlName, ButtonHealth>();
  readonly triggers = new Map<ControlName, { lowest: number; highest: number }>();
  readonly sticks = [new StickStats(), new StickStats()] as const;
  readonly #timesBounces: boolean;
  /** Where the sticks have been since the last report. Null while the pad is not heard. */
  #axes: number[] | null = null;

  /** A network bunches reports up, so bounces cannot be timed behind one. */
  constructor(timesBounces: boolean) {
    this.#timesBounces = timesBounces;
  }

  connected(pad: Pad): void {
    this.dropouts++;
    this.#axes = [...pad.axes];
    this.describe(pad);
    this.lookAtSticks(pad.timestamp);
  }

  describe({ index, device }: Pad): void {
    [this.index, this.name, this.controls] = [index, device.details.name, device.controls];
    this.isCalibrated = device.details.isCalibrated;
  }

  reported(pad: Pad, report: Report): void {
    if (pad.isNeutral) return this.disconnected();
    this.lookAtSticks(pad.timestamp);
    if (followsSilence(report.cause)) this.dropouts++;
    for (let at = 0; at < report.length; at++) {
      const index = report.index(at);
      if (!report.isAxis(at)) this.#noteButton(pad, index, report.cause === 'input');
      else if (Math.abs(pad.axes[index]! - pad.device.rests[index]!) > TRIED)
        this.tried.add(pad.device.axisNames[index]!);
    }
    this.#axes = [...pad.axes];
    this.lookAtSticks(pad.timestamp);
  }

  disconnected(): void {
    this.lookAtSticks(performance.now());
    this.#axes = null;
  }

  /** A stick that is left alone sends nothing, so the passing of time has to be told. */
  lookAtSticks(time: number): void {
    const axes = this.#axes;
    if (axes) this.sticks.forEach((stick, side) => stick.add(axes[side * 2]!, axes[side * 2 + 1]!, time));
  }

  #noteButton({ device, buttons, buttonsBefore, timestamp }: Pad, index: number, isInput: boolean): void {
    const [name, value, before] = [device.buttonNames[index]!, buttons[index]!, buttonsBefore[index]!];
    const isTrigger = name.endsWith('Trigger');
    if (value > TRIED) this.tried.add(name);
    if (isTrigger) {
      const { lowest = isInput && value > TRIED ? before : value, highest = 0 } = this.triggers.get(name) ?? {};
      this.triggers.set(name, { lowest: Math.min(lowest, value), highest: Math.max(highest, value) });
    }
    if (isPressed(value) === isPressed(before) || !isInput) return;
    const button = this.buttons.get(name) ?? { presses: 0, bounces: 0, releasedAt: -Infinity };
    this.buttons.set(name, button);
    if (!isPressed(value)) button.releasedAt = timestamp;
    else if (this.#timesBounces && !isTrigger && timestamp - button.releasedAt < BOUNCE_TIME) button.bounces++;
    else button.presses++;
  }
}
