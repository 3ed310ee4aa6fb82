import { closeSync } from 'node:fs';
import { clearInterval, setInterval } from 'node:timers';
import { debugFailure } from '../../../../portable/checks/debug.js';
import { Abs } from '../../../../portable/vocabulary/evdev-codes.js';
import { NINTENDO } from '../../../../portable/vocabulary/hardware.js';
import {
  MotionFeed,
  SensorClock,
  STANDARD_GRAVITY,
  type TimedSample,
  type Vector3,
} from '../../../../portable/vocabulary/motion.js';
import type { EvdevNode } from '../sys/sysfs.js';
import { ABS_COUNT, EventKind, MSC_TIMESTAMP, openNode, readAxis } from '../sys/input.js';
import { type EventSink, EventStream } from './stream.js';

/** The kernel keeps about 16 reports for a reader, and a pad can send one every millisecond. */
const DRAIN_INTERVAL = 8;

/** A pad's sensor node. It is open only while somebody listens, and its reports wake nobody. */
export class EvdevMotion implements EventSink {
  readonly feed = new MotionFeed({
    setRunning: (isWanted) => (isWanted ? this.#open() : this.close()),
    pull: () => this.#drain(),
  });
  readonly #node: EvdevNode;
  readonly #values = new Float64Array(ABS_COUNT);
  /** An axis's counts for 1 g, or for a degree a second. */
  readonly #resolutions = new Float64Array(ABS_COUNT);
  readonly #clock = new SensorClock(32, 1000);
  #stream: EventStream | null = null;
  #timer: NodeJS.Timeout | undefined;
  #sensorTime: number | null = null;
  #kernelTime = 0;

  constructor(node: EvdevNode) {
    this.#node = node;
  }

  /** The drivers of pads with a gyroscope stamp every report, so none is left out for being unchanged. */
  get isContinuous(): boolean {
    return this.#node.axes.includes(Abs.RX);
  }

  begin(time: number): void {
    this.#kernelTime = time;
  }

  apply(kind: number, code: number, value: number): void {
    if (kind === EventKind.ABS) this.#values[code] = value;
    else if (kind === EventKind.MSC && code === MSC_TIMESTAMP) this.#sensorTime = this.#clock.read(value >>> 0);
    else if (kind === EventKind.SYN) this.feed.push(this.#sample(this.#sensorTime ?? this.#kernelTime));
  }

  readState(): void {
    for (const code of this.#node.axes) {
      const { value, resolution } = readAxis(this.#stream!.fd, code);
      this.#values[code] = value;
      this.#resolutions[code] = resolution || 1;
    }
  }

  close(): void {
    clearInterval(this.#timer);
    if (this.#stream) closeSync(this.#stream.fd);
    this.#stream = null;
  }

  #open(): void {
    try {
      this.#stream = new EventStream(openNode(this.#node.path), this);
      this.readState();
      this.feed.latest = this.#sample(this.feed.latest.timestamp);
      this.#timer = setInterval(() => this.#drain(), DRAIN_INTERVAL).unref();
    } catch (error) {
      // The pad is gone, which its own node will say.
      debugFailure(`open the motion sensors at ${this.#node.path}`, error);
      this.close();
    }
  }

  #drain(): void {
    const stream = this.#stream;
    if (stream?.read()) while (stream.applyReport(stream.nextTime));
  }

  #sample(timestamp: number): TimedSample {
    const [gyroscope, accelerometer] = [this.#vector(Abs.RX, Math.PI / 180), this.#vector(Abs.X, STANDARD_GRAVITY)];
    return { gyroscope, accelerometer, timestamp };
  }

  #vector(first: number, unit: number): Vector3 | null {
    if (!this.#node.axes.includes(first)) return null;
    const read = (code: number): number => (this.#values[code]! / (this.#resolutions[code] || 1)) * unit;
    const [x, y, z] = [read(first), read(first + 1), read(first + 2)];
    // hid-nintendo has X pointing away from the player, Y left and Z up.
    return this.#node.vendorId === NINTENDO ? { x: 0 - y, y: z, z: 0 - x } : { x, y, z };
  }
}
