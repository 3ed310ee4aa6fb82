/** A left and a right Joy-Con as one upright device. It has the GUID and the numbers of the pair that SDL would make. */
import { HidButton } from '../../portable/hid/codec.js';
import { valueOf } from '../../portable/mapping/binding-table.js';
import { parseSdlLine } from '../../portable/mapping/sdl-format.js';
import type { MappingField } from '../../portable/mapping/types.js';
import { JOY_CON_PAIR } from '../../portable/models.js';
import { BATTERY_LEVELS } from '../../portable/vocabulary/battery.js';
import { isAxisName } from '../../portable/vocabulary/controls.js';
import { type MotorLevels, type Motors, MOTORS_OFF, NINTENDO } from '../../portable/vocabulary/hardware.js';
import { type Heartbeat, MotionFeed, turnedSideways } from '../../portable/vocabulary/motion.js';
import { createRawState } from '../../portable/vocabulary/raw-state.js';
import type { Origin, RawDevice, RawObserver } from '../devices/driver.js';
import { identifyModel } from '../devices/hid/codec-pad.js';
import { OpenDevice } from '../devices/open-device.js';
import { type Upright, uprightOf } from './joy-con-layouts.js';

export class JoyConPair extends OpenDevice {
  readonly state = createRawState(HidButton.firstExtra + JOY_CON_PAIR.extras!.length, 6, 0);
  readonly motors: Motors | null;
  readonly #halves: readonly [left: RawDevice, right: RawDevice];
  readonly #observers: readonly RawObserver[];
  readonly #motion: MotionFeed;

  constructor(left: RawDevice, right: RawDevice) {
    super(identifyModel(JOY_CON_PAIR, { vendorId: NINTENDO, productId: 0x2008, version: 0 }));
    const halves = (this.#halves = [left, right] as const);
    const uprights = halves.map((half) => uprightOf(half)!);
    this.connection = left.connection;
    this.motors = halves.some(({ motors }) => motors) ? { hasMain: true, hasTriggers: false, set: this.#rumble } : null;
    this.#motion = motionOf(right, uprights[1]!);
    this.#observers = halves.map((half, at) => this.#follow(half, uprights[at]!));
    this.#takeFeatures();
    this.#takeBattery();
  }

  origin(): Origin {
    const both = (part: keyof Origin): string => this.#halves.flatMap((half) => half.origin()[part] || []).join();
    return { serial: both('serial'), port: both('port') };
  }

  /** The host polls each half. */
  poll(): boolean {
    return true;
  }

  protected dispose(): void {
    this.scheduler.stopAll();
    this.#halves.forEach((half, at) => half.release(this.#observers[at]!));
  }

  #follow(half: RawDevice, { bindings }: Upright): RawObserver {
    const slots = parseSdlLine(this.identity.builtInMapping!).bindings.flatMap(({ control, input }) => {
      const sources = bindings.filter((binding) => binding.control === control);
      return sources.length > 0 ? { input, sources, isStick: isAxisName(control) } : [];
    });
    let hasChanged = true;
    const reported = (): void => {
      for (let at = 0; hasChanged && at < slots.length; at++) {
        const { input, sources, isStick } = slots[at]!;
        const value = firstAwayFromRest(sources, half);
        const position = isStick ? value : value * 2 - 1;
        if (input.kind === 'button') this.set('button', this.state.button, input.index, value);
        else this.set('axis', this.state.axis, input.index, Math.round(position * (position < 0 ? 32768 : 32767)));
      }
      hasChanged = false;
      this.time = half.time;
      this.isHeard = this.#halves[0].isHeard && this.#halves[1].isHeard;
      this.commit();
    };
    reported();
    const observer: RawObserver = {
      input: () => void (hasChanged = true),
      reported,
      batteryChanged: () => this.#takeBattery(),
      touchesChanged() {},
      featuresChanged: () => this.#takeFeatures(),
      originChanged: () => this.announceOrigin(),
      removed: () => this.remove(true),
    };
    half.observe(observer);
    return observer;
  }

  #takeFeatures(): void {
    const [left, right] = this.#halves;
    const setPlayer = (player: number | null): void => {
      for (const { hardware } of this.#halves) hardware.setPlayer?.(player);
    };
    this.hardware = {
      ...((left.hardware.setPlayer ?? right.hardware.setPlayer) && { setPlayer }),
      ...(right.hardware.motion && { motion: this.#motion }),
    };
    this.heartbeat ??= left.heartbeat && right.heartbeat && inStep(left.heartbeat, right.heartbeat);
    this.announceFeatures();
  }

  /** The emptier one ends the game. */
  #takeBattery(): void {
    const rank = ({ battery: { level } }: RawDevice): number => (level ? BATTERY_LEVELS.indexOf(level) : Infinity);
    const [left, right] = this.#halves;
    this.setBattery((rank(right) < rank(left) ? right : left).battery);
  }

  /** Through each half's own scheduler, which is what stops it on the way out. The strong motor is the left one. */
  readonly #rumble = ({ strongMagnitude, weakMagnitude }: MotorLevels, duration: number): boolean => {
    [{ strongMagnitude }, { weakMagnitude }].forEach((level, at) => {
      const { motors, scheduler } = this.#halves[at]!;
      const effect = { ...MOTORS_OFF, ...level, type: 'dual-rumble', duration, startDelay: 0 } as const;
      if (motors && effect.strongMagnitude + effect.weakMagnitude > 0) scheduler.rumble(this, effect, () => {});
      else if (scheduler.ownerOf('motors') === this) scheduler.stop('motors');
    });
    return true;
  };
}

function firstAwayFromRest(sources: readonly MappingField[], { state }: RawDevice): number {
  let value = 0;
  for (let at = 0; value === 0 && at < sources.length; at++) value = valueOf(sources[at]!, state);
  return value;
}

/** A player aims with the right hand, as in SDL. */
function motionOf(right: RawDevice, { isSideways }: Upright): MotionFeed {
  let stop: (() => void) | undefined;
  const feed: MotionFeed = new MotionFeed({
    setRunning(isWanted) {
      stop?.();
      stop = isWanted
        ? right.hardware.motion?.listen((sample) => feed.push(isSideways ? turnedSideways(sample, 'left') : sample))
        : undefined;
    },
    pull: () => right.hardware.motion?.pull(),
  });
  return feed;
}

/** Counts only while both do, so that one half that is out of range cannot leave its stick pushed. */
function inStep(left: Heartbeat, right: Heartbeat): Heartbeat {
  let [total, ofLeft, ofRight] = [0, 0, 0];
  return {
    count() {
      const news = Math.min(left.count() - ofLeft, right.count() - ofRight);
      if (news > 0) [total, ofLeft, ofRight] = [total + news, left.count(), right.count()];
      return total;
    },
    watch() {
      const stops = [left.watch?.(), right.watch?.()];
      return () => stops.forEach((stop) => stop?.());
    },
  };
}
