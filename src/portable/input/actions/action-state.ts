import { type Cause, followsSilence } from '../../core/report.js';
import type { ActionSpec } from './options.js';
import { type Reader, Reading } from './readers.js';

/** Milliseconds from one tap's press to the next. */
const TAP_GAP = 300;

/** Turns a control's presses into those of an action that needs several taps, a long hold, or both. */
class Gesture {
  isHeld = false;
  presses = 0;
  releases = 0;
  /** How much of the hold has passed. */
  progress = 0;
  readonly #hold: number;
  readonly #taps: number;
  #count = 0;
  #tappedAt = -Infinity;
  /** NaN unless the control is down with the last of the taps. */
  #armedAt = NaN;

  constructor({ hold, taps }: ActionSpec) {
    this.#hold = hold;
    this.#taps = taps;
  }

  /** Whether `step` needs the time. */
  isBusy(presses: number): boolean {
    return presses > 0 || (!this.isHeld && !Number.isNaN(this.#armedAt));
  }

  forget(): void {
    this.#count = 0;
  }

  /** Takes what the control did since the last update. */
  step(presses: number, isDown: boolean, time: number): void {
    this.presses = this.releases = 0;
    for (let press = 0; press < presses; press++) {
      this.#release();
      // A game's clock may go backward, as when a level starts again.
      this.#count = time >= this.#tappedAt && time - this.#tappedAt <= TAP_GAP ? this.#count + 1 : 1;
      this.#tappedAt = time;
      if (this.#count < this.#taps) continue;
      this.#count = 0;
      this.#armedAt = time;
      if (this.#hold === 0) this.#press();
    }
    if (!isDown) this.#release();
    else if (this.isBusy(0)) {
      this.progress = Math.max(0, Math.min(1, (time - this.#armedAt) / this.#hold));
      if (this.progress === 1) this.#press();
    }
  }

  #press(): void {
    this.isHeld = true;
    this.presses++;
    this.progress = 1;
  }

  #release(): void {
    if (this.isHeld) this.releases++;
    this.isHeld = false;
    this.progress = 0;
    this.#armedAt = NaN;
  }
}

const DIRECTIONS = ['right', 'downRight', 'down', 'downLeft', 'left', 'upLeft', 'up', 'upRight'] as const;

export type Direction = (typeof DIRECTIONS)[number];

/** Down is positive, as on a screen. The object is reused, so copy what you keep. */
export interface InputVector {
  readonly x: number;
  readonly y: number;
  readonly magnitude: number;
  /** Radians, clockwise from the right. */
  readonly angle: number;
  /** Null unless the action is held. */
  readonly direction: Direction | null;
}

/** Radians past the edge of its sector for which a direction holds, so that the edge does not flicker. */
const DIRECTION_SLACK = 0.06;

const candidate = new Reading();
const AT_REST = new Reading();

/** One action of one player. It follows every change as it comes, and `latch` turns that into one frame's answers. */
export class ActionState {
  held = false;
  value = 0;
  presses = 0;
  releases = 0;
  progress = 0;
  /** Whether its bindings are in force. */
  isActive = true;
  /** Where it pointed at its latest press or turn. */
  stepDirection: Direction | null = null;
  readonly vector = { x: 0, y: 0, magnitude: 0, angle: 0, direction: null as Direction | null };

  readonly spec: ActionSpec;
  readonly #gesture: Gesture | null;
  #readers: readonly Reader[] = [];
  readonly #now = new Reading();
  #isHeld = false;
  #sector = -1;
  #mustBeReleased = false;
  #newPresses = 0;
  #newReleases = 0;
  #hasStepped = false;
  #stepSector = -1;
  /** This frame's answer, once it is known. */
  #isRepeated: boolean | null = false;
  /** NaN from a step until somebody asks. */
  #repeatAt = NaN;

  constructor(spec: ActionSpec) {
    this.spec = spec;
    this.#gesture = spec.hold > 0 || spec.taps > 1 ? new Gesture(spec) : null;
  }

  /** Whether its control is down now, whatever the last update said. */
  get isDown(): boolean {
    return this.#isHeld;
  }

  /** With `afterRelease`, whatever is held now does not count until it has been let go. New bindings never start a dead-man action. */
  bind(readers: readonly Reader[], isActive: boolean, afterRelease: boolean | null): void {
    this.#readers = readers;
    this.isActive = isActive;
    this.#mustBeReleased = (afterRelease ?? this.#mustBeReleased) || (this.spec.deadMan === true && !this.#isHeld);
    if (isActive) return;
    this.#discardPresses();
    this.#gesture?.forget();
  }

  read(cause: Cause): void {
    const now = this.#now;
    const { pressAt, releaseAt } = this.spec;
    now.x = now.y = now.value = 0;
    candidate.isInterrupted = cause !== 'input';
    for (let at = 0; at < this.#readers.length; at++) {
      candidate.isPresumed = false;
      this.#readers[at]!(candidate);
      if (Math.abs(candidate.value) <= Math.abs(now.value)) continue;
      now.x = candidate.x;
      now.y = candidate.y;
      now.value = candidate.value;
      now.isPresumed = candidate.isPresumed;
    }
    // Input that starts or comes back may have been held all along.
    if (cause !== 'input' && this.spec.deadMan) this.#mustBeReleased = true;
    this.#mustBeReleased &&= Math.abs(now.value) >= releaseAt;
    if (this.#mustBeReleased) now.x = now.y = now.value = 0;

    const wasHeld = this.#isHeld;
    const sectorBefore = this.#sector;
    this.#isHeld = Math.abs(now.value) >= (wasHeld ? releaseAt : pressAt);
    this.#findSector();
    if (this.#isHeld && !wasHeld && !followsSilence(cause)) this.#newPresses++;
    if (wasHeld && !this.#isHeld) this.#newReleases++;
    if (!this.#isHeld || (wasHeld && this.#sector === sectorBefore)) return;
    this.#stepSector = this.#sector;
    if (followsSilence(cause)) this.#repeatAt = NaN;
    else this.#hasStepped = true;
  }

  /** Forgets presses that no frame has seen yet. */
  #discardPresses(): void {
    this.#newPresses = 0;
    this.#hasStepped = false;
  }

  latch(time: number | undefined): void {
    const { vector } = this;
    const gesture = this.#gesture;
    if (gesture) {
      gesture.step(this.#newPresses, this.#isHeld, gesture.isBusy(this.#newPresses) ? (time ?? performance.now()) : 0);
      this.#hasStepped = gesture.presses > 0;
    }
    const now = gesture && !gesture.isHeld ? AT_REST : this.#now;
    this.held = gesture ? gesture.isHeld : this.#isHeld;
    this.value = now.value;
    this.presses = gesture ? gesture.presses : this.#newPresses;
    this.releases = gesture ? gesture.releases : this.#newReleases;
    this.progress = gesture ? gesture.progress : Number(this.held);
    vector.x = now.x;
    vector.y = now.y;
    vector.magnitude = now.x === 0 && now.y === 0 ? 0 : Math.abs(now.value);
    vector.angle = Math.atan2(now.y, now.x);
    vector.direction = this.#sector === -1 || !this.held ? null : DIRECTIONS[this.#sector]!;

    this.stepDirection = this.#stepSector === -1 ? null : DIRECTIONS[this.#stepSector]!;
    this.#isRepeated = this.#hasStepped ? true : this.held && !now.isPresumed ? null : false;
    if (this.#hasStepped) this.#repeatAt = NaN;
    this.#newReleases = 0;
    this.#discardPresses();
  }

  isRepeated(frameTime: number | undefined): boolean {
    if (!this.held) return this.#isRepeated === true;
    const { repeatDelay, repeatInterval } = this.spec;
    const time = frameTime ?? performance.now();
    if (Number.isNaN(this.#repeatAt)) this.#repeatAt = time + repeatDelay;
    if (this.#isRepeated !== null) return this.#isRepeated;
    this.#isRepeated = time >= this.#repeatAt;
    // Repeats stay on their grid, and those that a long frame missed are dropped.
    if (this.#isRepeated) this.#repeatAt += repeatInterval * (1 + Math.floor((time - this.#repeatAt) / repeatInterval));
    return this.#isRepeated;
  }

  #findSector(): void {
    const { x, y } = this.#now;
    if (!this.#isHeld || (x === 0 && y === 0)) {
      this.#sector = -1;
      return;
    }
    const { directions } = this.spec;
    const angle = Math.atan2(y, x);
    const closeness = Math.cos(angle - (this.#sector * Math.PI) / 4);
    if (this.#sector !== -1 && closeness >= Math.cos(Math.PI / directions + DIRECTION_SLACK)) return;
    this.#sector = (Math.round((angle * directions) / (2 * Math.PI)) * (8 / directions)) & 7;
  }
}
