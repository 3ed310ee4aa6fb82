import type { ControlName } from '../../../portable/core/device.js';
import type { Pad } from '../../../portable/core/pad.js';
import { followsSilence, type Report } from '../../../portable/core/report.js';
import { type ButtonName, isPressed } from '../../../portable/vocabulary/controls.js';

const SECTORS = 24;

/** A stick counts as let go once it has stayed this near the centre, and this still, for this long. */
const REST_RADIUS = 0.35;
const REST_JITTER = 0.03;
const REST_TIME = 500;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Where a stick comes to rest, and how far it reaches. */
export class StickStats {
  /** The furthest point seen in each direction. */
  readonly rim: (Point | null)[] = new Array<null>(SECTORS).fill(null);
  readonly min = { x: 0, y: 0 };
  readonly max = { x: 0, y: 0 };
  rest: Point | null = null;
  worstDrift = 0;
  #anchor = { x: Infinity, y: Infinity, since: 0 };

  /** How far its rim is from a circle, on average. Null until all of the rim has been seen. */
  get circularityError(): number | null {
    if (this.rim.includes(null)) return null;
    return this.rim.reduce((sum, point) => sum + Math.abs(1 - Math.hypot(point!.x, point!.y)), 0) / SECTORS;
  }

  get drift(): number | null {
    return this.rest && Math.hypot(this.rest.x, this.rest.y);
  }

  /** How far it goes on its shortest side. Null until it has been pushed each way. */
  get reach(): number | null {
    const reach = Math.min(-this.min.x, this.max.x, -this.min.y, this.max.y);
    return reach > 0.5 ? reach : null;
  }

  add(x: number, y: number, time: number): void {
    const distance = Math.hypot(x, y);
    Object.assign(this.min, { x: Math.min(this.min.x, x), y: Math.min(this.min.y, y) });
    Object.assign(this.max, { x: Math.max(this.max.x, x), y: Math.max(this.max.y, y) });

    const sector = (Math.round((Math.atan2(y, x) / (2 * Math.PI)) * SECTORS) + SECTORS) % SECTORS;
    const furthest = this.rim[sector];
    if (distance > (furthest ? Math.hypot(furthest.x, furthest.y) : REST_RADIUS)) this.rim[sector] = { x, y };

    if (Math.hypot(x - this.#anchor.x, y - this.#anchor.y) > REST_JITTER) this.#anchor = { x, y, since: time };
    if (distance > REST_RADIUS || time - this.#anchor.since < REST_TIME) return;
    this.rest = { x, y };
    this.worstDrift = Math.max(this.worstDrift, distance);
  }
}

/** No finger presses a button again this soon after it let go. A worn contact does. */
const BOUNCE_TIME = 20;

/** An axis or a trigger counts as tried once it has been this far from its rest. */
const TRIED = 0.3;

const RATE_WINDOW = 1000;

/** How long a tap stays lit, however short it was. */
const LINGER_TIME = 250;

interface ButtonHealth {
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
  readonly buttons = new Map<ButtonName, ButtonHealth>();
  readonly triggers = new Map<ControlName, { lowest: number; highest: number }>();
  /** The most changes that one control made in a second. SDL does not mark reports, but each moves a control once. */
  reportRate = 0;
  sticks = [new StickStats(), new StickStats()] as const;
  readonly #changeTimes = new Map<number, number[]>();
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
      this.#noteChange(report.isAxis(at) ? ~index : index, pad.timestamp);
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

  recentPresses(time: number): ButtonName[] {
    return [...this.buttons].flatMap(([name, { releasedAt }]) => (time - releasedAt < LINGER_TIME ? name : []));
  }

  measureAfresh(): void {
    this.sticks = [new StickStats(), new StickStats()];
    this.reportRate = 0;
  }

  #noteChange(control: number, time: number): void {
    const times = this.#changeTimes.get(control) ?? [];
    times.push(time);
    while (time - times[0]! >= RATE_WINDOW) times.shift();
    this.#changeTimes.set(control, times);
    this.reportRate = Math.max(this.reportRate, times.length);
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
