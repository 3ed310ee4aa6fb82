import type { MotionSample, MotionSensors, Touch, Vector3 } from '../../../portable/vocabulary/hardware.js';
import { type EventBatch, EventType } from './events.js';
import type { Pointer, Sdl } from './library.js';

const ACCELEROMETER = 1;
const GYROSCOPE = 2;

/** The touchpad and the motion sensors, which SDL offers only through its controller interface. */
export class ControllerFeatures implements MotionSensors {
  touches: readonly Touch[] | null;
  readonly #sdl: Sdl;
  readonly #sensors: readonly number[];
  readonly #fingers = new Map<string, Touch>();
  #controller: Pointer | null;
  #nextTouchId = 0;
  #sensorUsers = 0;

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

  /** Calls are counted, since several managers can share the device. */
  start(): void {
    if (this.#sensorUsers++ === 0) this.#enableSensors(1);
  }

  stop(): void {
    if (--this.#sensorUsers === 0) this.#enableSensors(0);
  }

  read(): MotionSample {
    return { gyroscope: this.#readSensor(GYROSCOPE), accelerometer: this.#readSensor(ACCELEROMETER) };
  }

  close(): void {
    this.#sdl.GameControllerClose(this.#controller);
    this.#controller = null;
  }

  #enableSensors(enabled: 0 | 1): void {
    if (!this.#controller) return;
    for (const sensor of this.#sensors) this.#sdl.GameControllerSetSensorEnabled(this.#controller, sensor, enabled);
  }

  #readSensor(sensor: number): Vector3 | null {
    if (!this.#controller || !this.#sensors.includes(sensor)) return null;
    const values = new Float32Array(3);
    this.#sdl.GameControllerGetSensorData(this.#controller, sensor, values, 3);
    return { x: values[0]!, y: values[1]!, z: values[2]! };
  }
}
