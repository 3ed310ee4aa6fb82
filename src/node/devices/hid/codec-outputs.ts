import { setTimeout } from 'node:timers';
import { debugFailure } from '../../../portable/checks/debug.js';
import { causeOf } from '../../../portable/checks/text.js';
import type { Codec, Outputs } from '../../../portable/hid/codec.js';
import { type Side, TRIGGER_OFF } from '../../../portable/vocabulary/forces.js';
import { type MotorLevels, MOTORS_OFF } from '../../../portable/vocabulary/hardware.js';
import { blockFor } from '../../system/block.js';
import { GuardedOutputs, type Refused } from '../outputs.js';
import type { HidLink } from './link.js';

const RETRY_INTERVAL = 5;

/** Tries are counted, since time also passes while a starved process does nothing. */
const TRIES_TO_STOP = 100;

/** A new effect replaces the old one at its end, and this much later still leaves no gap between them. */
const GRACE = 20;

/** Writes what a codec has to say. Nothing in the system stops a HID pad's motors and triggers for us. */
export class CodecOutputs extends GuardedOutputs {
  /** Whether a write has failed. */
  hasFailed = false;
  readonly #codec: Codec;
  readonly #link: HidLink;
  readonly #refused: Refused;
  readonly #pump: () => void;
  readonly #heldTriggers = new Set<Side>();
  /** Null while the motors are off. */
  #motorsUntil: number | null = null;
  #isRetryComing = false;
  #isWriting = false;

  /** `pump` reads the pad's answers, where they are needed, and calls `write`. */
  constructor(codec: Codec, link: HidLink, refused: Refused, pump: () => void = () => this.write()) {
    super();
    this.#codec = codec;
    this.#link = link;
    this.#refused = refused;
    this.#pump = pump;
  }

  readonly setMotors = (levels: MotorLevels, duration: number): boolean => {
    const isWanted = levels.strongMagnitude + levels.weakMagnitude + levels.leftTrigger + levels.rightTrigger > 0;
    if (!isWanted && this.#motorsUntil === null) return !this.isClosed;
    // Starting a guardian takes time, which must not come out of the effect's.
    if (isWanted && !this.isClosed) this.guard();
    this.#motorsUntil = isWanted ? performance.now() + duration + GRACE : null;
    return this.want({ motors: { levels, duration } });
  };

  readonly setTrigger = (side: Side, effect: Outputs['trigger']['effect']): void => {
    if (effect.type === 'off') this.#heldTriggers.delete(side);
    else this.#heldTriggers.add(side);
    this.want({ trigger: { side, effect } });
  };

  readonly setLed = (...color: [red: number, green: number, blue: number]): void => void this.want({ color });

  readonly setPlayer = (player: number | null): void => void this.want({ player });

  want(outputs: Partial<Outputs>): boolean {
    if (this.isClosed) return false;
    this.#codec.want(outputs);
    if (this.#isActive) this.guard();
    return this.write();
  }

  /** For every poll, so that an effect also ends in a loop that lets no timer run. Returns false if the system refused. */
  write(): boolean {
    if (this.isClosed) return false;
    if (this.#motorsUntil !== null && performance.now() > this.#motorsUntil) return this.setMotors(MOTORS_OFF, 0);
    if (!this.#codec.hasOutput && !this.isGuarded && !this.#isWriting) return true;
    const isWritten = this.#writeDue();
    if (this.#codec.hasOutput || this.#isWriting) this.#retrySoon();
    if (!this.#isActive && !this.#isWriting) this.unguard();
    return isWritten;
  }

  flush(): void {
    this.write();
  }

  get #isActive(): boolean {
    return this.#motorsUntil !== null || this.#heldTriggers.size > 0 || this.#codec.owesChange;
  }

  #retrySoon(): void {
    if (this.#isRetryComing) return;
    this.#isRetryComing = true;
    setTimeout(() => {
      this.#isRetryComing = false;
      this.#pump();
    }, RETRY_INTERVAL).unref();
  }

  #writeDue(): boolean {
    try {
      while (!(this.#isWriting = this.#link.isBusy)) {
        const error = this.#link.takeWriteError?.();
        if (error) throw error;
        const report = this.#codec.nextOutput();
        if (!report) break;
        this.#link.write(report);
      }
      return true;
    } catch (error) {
      this.hasFailed = true;
      debugFailure('write to a HID device', error);
      // An unplugged device refuses too, before we hear that it is gone.
      if (this.#motorsUntil !== null && (error as NodeJS.ErrnoException).code !== 'ENODEV')
        this.#refused(causeOf(error));
      return false;
    }
  }

  stopNow(): void {
    this.setMotors(MOTORS_OFF, 0);
    for (const side of this.#heldTriggers) this.setTrigger(side, TRIGGER_OFF);
    for (let tries = 0; (this.#codec.owesChange || this.#link.isBusy) && tries < TRIES_TO_STOP; tries++) {
      blockFor(RETRY_INTERVAL);
      this.write();
    }
  }
}
