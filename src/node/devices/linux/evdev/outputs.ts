import { debugFailure } from '../../../../portable/checks/debug.js';
import { causeOf } from '../../../../portable/checks/text.js';
import { findModel, XBOX_RUMBLE_GAP } from '../../../../portable/models.js';
import { Feedback } from '../../../../portable/vocabulary/evdev-codes.js';
import type { Motors } from '../../../../portable/vocabulary/hardware.js';
import type { Refused } from '../../outputs.js';
import { HidrawExtras } from '../hidraw/extras.js';
import { type EvdevNode, parentOf } from '../sys/sysfs.js';
import { EffectSlot } from './effect-slot.js';
import { EvdevForces } from './forces.js';
import { EvdevMotors } from './motors.js';
import { PacedMotors } from './paced-motors.js';

/** Every pad that rumbles offers periodic effects too, which the kernel only imitates. */
const FORCES: readonly number[] = [Feedback.CONSTANT, Feedback.SPRING, Feedback.DAMPER];

/** What an open node can be told: its motors and forces, and what its hidraw node adds. */
export class EvdevOutputs {
  readonly motors: Motors | null;
  readonly forces: EvdevForces | null;
  readonly extras: HidrawExtras | null;
  readonly paced: PacedMotors | null;
  readonly #kernelMotors: EvdevMotors | null;
  readonly #slots: EffectSlot[] = [];

  constructor(node: EvdevNode, fd: number, isWritable: boolean, refused: Refused) {
    const isUinput = parentOf(node) === null;
    const createSlot = (): EffectSlot => {
      // A file descriptor that may not be written refuses at once, and nothing is to wait for that.
      const slot = new EffectSlot(fd, isUinput && isWritable, (error) => {
        // An unplugged device refuses too, before we hear that it is gone.
        if ((error as NodeJS.ErrnoException).code === 'ENODEV') debugFailure('play an effect', error);
        else refused(causeOf(error));
      });
      this.#slots.push(slot);
      return slot;
    };
    this.#kernelMotors = EvdevMotors.canPlay(node) ? new EvdevMotors(node, createSlot) : null;
    this.extras = isUinput ? null : HidrawExtras.find(node, refused);
    const motors = this.extras?.addTo(this.#kernelMotors) ?? this.#kernelMotors;
    const needsPacing = !isUinput && findModel(node)?.protocol === 'xboxBluetooth';
    this.paced = motors && needsPacing ? new PacedMotors(motors, XBOX_RUMBLE_GAP) : null;
    this.motors = this.paced ?? motors;
    this.forces = node.feedback.some((code) => FORCES.includes(code)) ? new EvdevForces(node, createSlot) : null;
  }

  /** Resolves when the file descriptor may be closed. Null if it may now. */
  close(isGone: boolean): Promise<unknown> | null {
    this.extras?.close(isGone);
    this.#kernelMotors?.close();
    this.forces?.close();
    const unsettled = this.#slots.flatMap(({ settled }) => settled ?? []);
    return unsettled.length > 0 ? Promise.all(unsettled) : null;
  }
}
