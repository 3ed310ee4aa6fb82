import { setTimeout } from 'node:timers';
import type { Codec, Outputs } from '../../../portable/hid/codec.js';
import type { OutputScheduler } from '../../../portable/outputs/scheduler.js';
import { debugFailure } from '../../../portable/util/debug.js';
import { causeOf } from '../../../portable/util/text.js';
import type { Side } from '../../../portable/vocabulary/forces.js';
import type { MotorLevels } from '../../../portable/vocabulary/hardware.js';
import { blockFor } from '../../system/block.js';
import { type Refused, StopOnExit } from '../stop-on-exit.js';
import type { HidLink } from './link.js';

const RETRY_INTERVAL = 5;

/** Tries are counted, since time also passes while a starved process does nothing. */
const TRIES_TO_STOP = 100;

/** Writes what a codec has to say. Nothing in the system stops a HID pad's motors and triggers for us. */
export class CodecOutputs extends StopOnExit {
  /** Whether a write has failed. */
  hasFailed = false;
  readonly #codec: Codec;
  readonly #link: HidLink;
  readonly #refused: Refused;
  readonly #pump: () => void;
  /** What each output was last set to, as text. A game may repeat itself in every frame. */
  readonly #latest = new Map<string, string>();
  #areMotorsOn = false;
  #isRetryComing = false;
  #isWriting = false;

  /** `pump` reads the pad's answers, where they are needed, and calls `write`. */
  constructor(
    scheduler: OutputScheduler,
    codec: Codec,
    link: HidLink,
    refused: Refused,
    pump: () => void = () => this.write(),
  ) {
    super(scheduler);
    this.#codec = codec;
    this.#link = link;
    this.#refused = refused;
    this.#pump = pump;
  }

  readonly setMotors = (levels: MotorLevels, duration: number): boolean => {
    const isWanted = levels.strongMagnitude + levels.weakMagnitude + levels.leftTrigger + levels.rightTrigger > 0;
    if (!isWanted && !this.#areMotorsOn) return !this.isClosed;
    this.#areMotorsOn = isWanted;
    const { strongMagnitude, weakMagnitude, leftTrigger, rightTrigger } = levels;
    if (this.#codec.timesMotors) this.#latest.delete('motors');
    return this.#change('motors', [strongMagnitude, weakMagnitude, leftTrigger, rightTrigger], {
      motors: { levels, duration },
    });
  };

  readonly setTrigger = (side: Side, effect: Outputs['trigger']['effect']): void =>
    void this.#change(side, effect, { trigger: { side, effect } });

  readonly setLed = (...color: [red: number, green: number, blue: number]): void =>
    void this.#change('color', color, { color });

  readonly setPlayer = (player: number | null): void => void this.#change('player', player, { player });

  want(outputs: Partial<Outputs>): boolean {
    if (this.isClosed) return false;
    this.#codec.want(outputs);
    if (this.#isActive) this.guard();
    return this.write();
  }

  /** Returns false if the system refused. */
  write(): boolean {
    if (this.isClosed) return false;
    if (!this.#codec.hasOutput && !this.isGuarded && !this.#isWriting) return true;
    const isWritten = this.#writeDue();
    if (this.#codec.hasOutput || this.#isWriting) this.#retrySoon();
    if (!this.#isActive && !this.#isWriting) this.unguard();
    return isWritten;
  }

  override flush(): void {
    super.flush();
    this.write();
  }

  #change(output: string, value: unknown, outputs: Partial<Outputs>): boolean {
    const text = JSON.stringify(value);
    if (text === this.#latest.get(output)) return this.write();
    this.#latest.set(output, text);
    return this.want(outputs);
  }

  get #isActive(): boolean {
    return this.#areMotorsOn || this.scheduler.holdsTrigger || this.#codec.owesChange;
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
      this.#latest.clear();
      debugFailure('write to a HID device', error);
      // An unplugged device refuses too, before we hear that it is gone.
      if (this.#areMotorsOn && (error as NodeJS.ErrnoException).code !== 'ENODEV') this.#refused(causeOf(error));
      return false;
    }
  }

  override stopNow(): void {
    super.stopNow();
    for (let tries = 0; (this.#isActive || this.#link.isBusy) && tries < TRIES_TO_STOP; tries++) {
      blockFor(RETRY_INTERVAL);
      this.scheduler.flush();
      this.write();
    }
  }
}
