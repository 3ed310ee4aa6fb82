import { closeSync } from 'node:fs';
import { clearInterval, setInterval } from 'node:timers';
import { findModel } from '../../../../portable/models.js';
import { tryTo } from '../../../../portable/util/debug.js';
import { Abs } from '../../../../portable/vocabulary/evdev-codes.js';
import type { Side } from '../../../../portable/vocabulary/forces.js';
import { NINTENDO } from '../../../../portable/vocabulary/hardware.js';
import {
  type Heartbeat,
  MotionFeed,
  SensorClock,
  STANDARD_GRAVITY,
  type TimedSample,
  turnedSideways,
  type Vector3,
} from '../../../../portable/vocabulary/motion.js';
import { ABS_COUNT, EventKind, MSC_TIMESTAMP, openNode, readAxis } from '../sys/input.js';
import type { EvdevNode } from '../sys/sysfs.js';
import { type EventSink, EventStream } from './stream.js';

/** The kernel keeps about 16 reports for a reader, and a pad can send one every millisecond. */
const DRAIN_INTERVAL = 8;

/** The kernel's buffer overflows after no fewer reports than this. */
const BUFFERED_REPORTS = 8;

/** A pad's sensor node. Its reports wake nobody, and are read only for a listener or as the pad's heartbeat. */
export class EvdevMotion implements EventSink {
  readonly feed = new MotionFeed({
    setRunning: (isWanted) => this.#setRunning(isWanted),
    pull: () => this.#drain(),
  });
  /** The drivers of pads with a gyroscope stamp every report, so none is left out for being unchanged. */
  readonly heartbeat: Heartbeat | null;
  readonly #node: EvdevNode;
  /** Of a Joy-Con that is out of the grip, which the kernel reports upright. */
  readonly #side: Side | undefined;
  readonly #values = new Float64Array(ABS_COUNT);
  /** An axis's counts for 1 g, or for a degree a second. */
  readonly #resolutions = new Float64Array(ABS_COUNT);
  readonly #clock = new SensorClock(32, 1000);
  #stream: EventStream | null;
  #timer: NodeJS.Timeout | undefined;
  #sensorTime: number | null = null;
  #kernelTime = 0;
  #reports = 0;
  #isSampling = false;

  constructor(node: EvdevNode) {
    this.#node = node;
    const model = findModel(node);
    this.#side = model?.isAdapter ? undefined : model?.side;
    // This fails if the pad is going, which its own node will say.
    this.#stream = tryTo(`open the motion sensors at ${node.path}`, () => new EventStream(openNode(node.path), this));
    const count = (): number => {
      this.#drain();
      return this.#reports;
    };
    this.heartbeat = node.axes.includes(Abs.RX) ? { count } : null;
  }

  begin(time: number): void {
    this.#kernelTime = time;
  }

  apply(kind: number, code: number, value: number): void {
    if (kind === EventKind.ABS) this.#values[code] = value;
    else if (kind === EventKind.MSC && code === MSC_TIMESTAMP) this.#sensorTime = this.#clock.read(value >>> 0);
    else if (kind === EventKind.SYN) {
      this.#reports++;
      if (this.#isSampling) this.feed.push(this.#sample(this.#sensorTime ?? this.#kernelTime));
    }
  }

  /** After an overflow. */
  readState(): void {
    this.#reports += BUFFERED_REPORTS;
    this.#readAxes();
  }

  #readAxes(): void {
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

  #setRunning(isWanted: boolean): void {
    clearInterval(this.#timer);
    // What is waiting was sensed before anybody listened.
    if (isWanted) this.#drain();
    this.#isSampling = isWanted;
    if (!isWanted || !this.#stream) return;
    tryTo(`read the motion sensors at ${this.#node.path}`, () => this.#readAxes());
    this.feed.latest = this.#sample(this.feed.latest.timestamp);
    this.#timer = setInterval(() => this.#drain(), DRAIN_INTERVAL).unref();
  }

  #drain(): void {
    const stream = this.#stream;
    if (stream?.read()) while (stream.applyReport(stream.nextTime));
  }

  #sample(timestamp: number): TimedSample {
    const [gyroscope, accelerometer] = [this.#vector(Abs.RX, Math.PI / 180), this.#vector(Abs.X, STANDARD_GRAVITY)];
    const sample = { gyroscope, accelerometer, timestamp };
    return this.#side ? turnedSideways(sample, this.#side) : sample;
  }

  #vector(first: number, unit: number): Vector3 | null {
    if (!this.#node.axes.includes(first)) return null;
    const read = (code: number): number => (this.#values[code]! / (this.#resolutions[code] || 1)) * unit;
    const [x, y, z] = [read(first), read(first + 1), read(first + 2)];
    // hid-nintendo has X pointing away from the player, Y left and Z up.
    return this.#node.vendorId === NINTENDO ? { x: 0 - y, y: z, z: 0 - x } : { x, y, z };
  }
}
