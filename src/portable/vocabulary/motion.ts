import type { Side } from './forces.js';

export const STANDARD_GRAVITY = 9.80665;

/** X points right, Y up and Z toward the player, with the pad held level. */
export interface Vector3 {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export interface MotionSample {
  /** Radians a second, anticlockwise about each axis. */
  readonly gyroscope: Vector3 | null;
  /** Metres a second squared, gravity included. */
  readonly accelerometer: Vector3 | null;
  /** Milliseconds on the sensor's own clock, which starts anywhere. Every sample that is read has one. */
  readonly timestamp?: number;
}

export type TimedSample = Required<MotionSample>;

export interface MotionSensors {
  /** Sensors cost battery and bandwidth, so they are off until this is called. */
  start(): void;
  stop(): void;
  /** The latest sample, or null while stopped. */
  read(): TimedSample | null;
  /** Every sample since the last call, the oldest first. */
  readAll(): TimedSample[];
}

export type MotionListener = (sample: TimedSample) => void;

export interface MotionSource {
  /** Called when the first listener comes and the last one goes. */
  setRunning?(isWanted: boolean): void;
  /** For a source whose samples no poll delivers. */
  pull?(): void;
}

/** A device's sensors. They run while anyone listens. */
export class MotionFeed {
  latest: TimedSample = { gyroscope: null, accelerometer: null, timestamp: 0 };
  readonly #source: MotionSource;
  #listeners: readonly MotionListener[] = [];

  constructor(source: MotionSource = {}) {
    this.#source = source;
  }

  get isRunning(): boolean {
    return this.#listeners.length > 0;
  }

  /** The listener may be called from inside any poll. Returns a function that ends the listening. */
  listen(listener: MotionListener): () => void {
    this.#listeners = [...this.#listeners, listener];
    if (this.#listeners.length === 1) this.#source.setRunning?.(true);
    return () => {
      const wasRunning = this.isRunning;
      this.#listeners = this.#listeners.filter((other) => other !== listener);
      if (wasRunning && !this.isRunning) this.#source.setRunning?.(false);
    };
  }

  pull(): void {
    this.#source.pull?.();
  }

  push(sample: TimedSample): void {
    this.latest = sample;
    const listeners = this.#listeners;
    for (let at = 0; at < listeners.length; at++) listeners[at]!(sample);
  }
}

/** Of a pad that reports without pause, so that its silence means that it is out of reach. */
export interface Heartbeat {
  /** How many reports it has sent so far, whether or not they changed anything. It may read the device. */
  count(): number;
  /** For one that counts only while it is watched. Returns a function that ends the watch. */
  watch?(): () => void;
  /** The reports come as messages, which wait while our own event loop is blocked. */
  readonly isRelayed?: boolean;
}

/** Starting a Switch pad's sensors takes a round trip, which is not worth making for every press. */
const SENSORS_LINGER = 5000;

/** For a pad whose only sign of life is its motion samples. */
export function heartbeatOfMotion(feed: MotionFeed, isRelayed: boolean): Heartbeat {
  let [samples, watchers] = [0, 0];
  let stopListening: (() => void) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stop = (): void => {
    stopListening?.();
    stopListening = undefined;
  };
  return {
    isRelayed,
    count: () => samples,
    watch() {
      watchers++;
      clearTimeout(timer);
      stopListening ??= feed.listen(() => samples++);
      return () => {
        if (--watchers === 0) (timer = setTimeout(stop, SENSORS_LINGER)).unref?.();
      };
    },
  };
}

/** Turns a sensor's counter, which runs over, into milliseconds that only grow. */
export class SensorClock {
  readonly #range: number;
  readonly #ticksPerMillisecond: number;
  #last: number | null = null;
  #ticks = 0;

  constructor(bits: number, ticksPerMillisecond: number) {
    this.#range = 2 ** bits;
    this.#ticksPerMillisecond = ticksPerMillisecond;
  }

  read(counter: number): number {
    this.#ticks += (counter - (this.#last ?? 0) + this.#range) % this.#range;
    this.#last = counter;
    return this.#ticks / this.#ticksPerMillisecond;
  }
}

/** A sample of an upright Joy-Con as it reads when the player holds that one sideways. The other side turns it back. */
export function turnedSideways({ gyroscope, accelerometer, timestamp }: TimedSample, side: Side): TimedSample {
  const sign = side === 'left' ? 1 : -1;
  const turn = (it: Vector3 | null): Vector3 | null => it && { x: sign * it.z + 0, y: it.y, z: 0 - sign * it.x };
  return { gyroscope: turn(gyroscope), accelerometer: turn(accelerometer), timestamp };
}
