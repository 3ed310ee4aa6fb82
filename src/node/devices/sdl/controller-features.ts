import type { Touch } from '../../../portable/vocabulary/hardware.js';
import { MotionFeed, type Vector3 } from '../../../portable/vocabulary/motion.js';
import { type EventBatch, EventType } from './events.js';
import type { Pointer, Sdl } from './library.js';

const ACCELEROMETER = 1;
const GYROSCOPE = 2;

/** The touchpad and the motion sensors, which SDL offers only through its controller interface. */
export class ControllerFeatures {
  readonly motion = new MotionFeed({ setRunning: (isWanted) => this.#enableSensors(isWanted ? 1 : 0) });
  touches: readonly Touch[] | null;
  readonly #sdl: Sdl;
  readonly #sensors: readonly number[];
  readonly #fingers = new Map<string, Touch>();
  #controller: Pointer | null;
  #nextTouchId = 0;
  #gyroscope: Vector3 | null = null;
  readonly #hasOwnTimes: boolean;

  /** Null if the device has neither, so that SDL does not map its every input a second time. */
  static open(sdl: Sdl, deviceIndex: number): ControllerFeatures | null {
    const controller = sdl.GameControllerOpen(deviceIndex);
    const features = controller ? new ControllerFeatures(sdl, controller) : null;
    if (features?.touches || features?.hasMotion) return features;
    features?.close();
    return null;
  }

  private constructor(sdl: Sdl, controller: Pointer) {
    this.#sdl = sdl;
    this.#controller = controller;
    this.#hasOwnTimes = Number(sdl.version.split('.')[1]) >= 26;
    this.#sensors = [ACCELEROMETER, GYROSCOPE].filter((sensor) => sdl.GameControllerHasSensor(controller, sensor));
    this.touches = sdl.GameControllerGetNumTouchpads(controller) > 0 ? [] : null;
  }

  get hasMotion(): boolean {
    return this.#sensors.length > 0;
  }

  applyTouch(batch: EventBatch, event: number): void {
    const { surface, finger, x, y } = batch.touch(event);
    const key = `${surface}.${finger}`;
    if (batch.type(event) === EventType.TOUCH_UP) {
      this.#fingers.delete(key);
    } else {
      const id = this.#fingers.get(key)?.id ?? this.#nextTouchId++;
      this.#fingers.set(key, { id, surface, x: x * 2 - 1, y: y * 2 - 1 });
    }
    this.touches = [...this.#fingers.values()];
  }

  /** Before 2.26, SDL may leave out a sample that equals the one before. */
  get isContinuous(): boolean {
    return this.#hasOwnTimes && this.#sensors.includes(GYROSCOPE);
  }

  /** Each of a pad's reports is an event for the gyroscope and then one for the accelerometer. */
  applySensor(batch: EventBatch, event: number): void {
    const { sensor, vector, timestamp } = batch.sensor(event, this.#hasOwnTimes);
    if (sensor === GYROSCOPE) this.#gyroscope = vector;
    if (sensor !== this.#sensors[0] || !this.motion.isRunning) return;
    const accelerometer = sensor === ACCELEROMETER ? vector : null;
    this.motion.push({ gyroscope: this.#gyroscope, accelerometer, timestamp });
  }

  close(): void {
    this.#sdl.GameControllerClose(this.#controller);
    this.#controller = null;
  }

  #enableSensors(enabled: 0 | 1): void {
    if (!this.#controller) return;
    for (const sensor of this.#sensors) this.#sdl.GameControllerSetSensorEnabled(this.#controller, sensor, enabled);
    const [gyroscope, accelerometer] = [this.#readSensor(GYROSCOPE), this.#readSensor(ACCELEROMETER)];
    this.motion.latest = { ...this.motion.latest, gyroscope, accelerometer };
  }

  #readSensor(sensor: number): Vector3 | null {
    if (!this.#controller || !this.#sensors.includes(sensor)) return null;
    const values = new Float32Array(3);
    this.#sdl.GameControllerGetSensorData(this.#controller, sensor, values, 3);
    return { x: values[0]!, y: values[1]!, z: values[2]! };
  }
}
