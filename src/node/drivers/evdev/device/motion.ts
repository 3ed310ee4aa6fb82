import { closeSync } from 'node:fs';
import { Abs } from '../../../../portable/vocabulary/evdev-codes.js';
import {
  type MotionSample,
  type MotionSensors,
  NINTENDO,
  STANDARD_GRAVITY,
  type Vector3,
} from '../../../../portable/vocabulary/hardware.js';
import type { EvdevNode } from '../../../linux/device-info.js';
import { openNode, readAxis } from '../../../linux/evdev.js';

/** A pad's sensor node. Its latest values are asked for, so its thousand reports a second wake nobody. */
export class EvdevMotion implements MotionSensors {
  readonly #node: EvdevNode;
  #descriptor: number | null = null;
  #users = 0;

  constructor(node: EvdevNode) {
    this.#node = node;
  }

  /** Calls are counted, since several managers can share the device. */
  start(): void {
    try {
      if (this.#users++ === 0) this.#descriptor = openNode(this.#node.path);
    } catch {
      // The pad is gone, which its own node will say.
    }
  }

  stop(): void {
    if (--this.#users === 0) this.close();
  }

  read(): MotionSample {
    return { gyroscope: this.#vector(Abs.RX, Math.PI / 180), accelerometer: this.#vector(Abs.X, STANDARD_GRAVITY) };
  }

  close(): void {
    if (this.#descriptor !== null) closeSync(this.#descriptor);
    this.#descriptor = null;
  }

  /** An axis's resolution is its counts for 1 g, or for a degree a second. */
  #vector(firstCode: number, unit: number): Vector3 | null {
    const descriptor = this.#descriptor;
    if (descriptor === null || !this.#node.axes.includes(firstCode)) return null;
    try {
      const [x = 0, y = 0, z = 0] = [0, 1, 2].map((offset) => {
        const { value, resolution } = readAxis(descriptor, firstCode + offset);
        return (value / (resolution || 1)) * unit;
      });
      // hid-nintendo has X pointing away from the player, Y left and Z up.
      return this.#node.vendorId === NINTENDO ? { x: 0 - y, y: z, z: 0 - x } : { x, y, z };
    } catch {
      return null;
    }
  }
}
