import { type Cause, followsSilence } from '../../core/report.js';
import { Gesture, type Rivals, Tap } from './gestures.js';
import type { ActionSpec } from './options.js';
import { type Reader, Reading } from './readers.js';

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

/** A binding in force. `key` is null for one that is not on a pad. */
export interface Bound {
  readonly read: Reader;
  readonly key: string | null;
}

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
  readonly #tap: Tap | null;
  readonly #gesture: Gesture | Tap | null;
  #bound: readonly Bound[] = [];
  /** The keys of the bindings that have been held since their pad connected. They give way to the others, and move no menu. */
  readonly #stale = new Set<string | null>();
  #isStale = false;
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
    this.#tap = spec.tap ? new Tap(spec) : null;
    this.#gesture = spec.hold > 0 || spec.taps > 1 ? new Gesture(spec) : this.#tap;
  }

  /** Whether its control is down now, whatever the last update said. */
  get isDown(): boolean {
    return this.#isHeld;
  }

  /** With `afterRelease`, whatever is held now does not count until it has been let go. New bindings never start a dead-man action. */
  bind(bound: readonly Bound[], isActive: boolean, afterRelease: boolean | null, rivals?: Rivals): void {
    this.#bound = bound;
    if (rivals) this.#tap?.bind(rivals);
    this.isActive = isActive;
    this.#mustBeReleased = (afterRelease ?? this.#mustBeReleased) || (this.spec.deadMan === true && !this.#isHeld);
    if (isActive) return;
    this.#discardPresses();
    this.#gesture?.forget();
  }

  /** `isFirstLook`: what is held on the pad was so as it connected. */
  read(cause: Cause, isFirstLook: boolean): void {
    const now = this.#now;
    const { pressAt, releaseAt } = this.spec;
    now.x = now.y = now.value = 0;
    candidate.isInterrupted = cause !== 'input';
    const wasFresh = this.#isHeld && !this.#isStale;
    let strongest = 0;
    this.#isStale = false;
    for (let at = 0; at < this.#bound.length; at++) {
      const { read, key } = this.#bound[at]!;
      candidate.isPresumed = false;
      read(candidate);
      const strength = Math.abs(candidate.value);
      if (isFirstLook && key !== null && strength >= releaseAt) this.#stale.add(key);
      if (this.#stale.size > 0 && strength < releaseAt) this.#stale.delete(key);
      const isStale = this.#stale.size > 0 && this.#stale.has(key);
      // Just short of a press, so that any other binding that is pressed wins.
      const weight = isStale ? releaseAt * 0.999 : strength;
      if (weight <= strongest) continue;
      strongest = weight;
      this.#isStale = isStale;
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
    this.#tap?.follow(wasHeld, this.#isHeld, cause);
    if (!this.#isHeld || this.#isStale || (wasFresh && this.#sector === sectorBefore)) return;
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
      this.#hasStepped = gesture.presses > 0 && !this.#isStale;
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
    this.#isRepeated = this.#hasStepped ? true : this.held && !now.isPresumed && !this.#isStale ? null : false;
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
