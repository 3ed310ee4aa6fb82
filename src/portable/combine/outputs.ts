/** What a combined pad passes on to its members, and takes from the first that has it. */
import type { Pad } from '../core/pad.js';
import type { DeviceHardware } from '../vocabulary/hardware.js';
import { MotionFeed } from '../vocabulary/motion.js';
import type { GamepadHapticsResult, Haptics } from '../web/gamepad-haptic-actuator.js';

/** The members that are connected now, in their order. */
type Present = () => readonly Pad[];

export function sharedHaptics(present: Present): Haptics | null {
  const withMotors = (): Haptics[] => present().flatMap(({ haptics }) => haptics ?? []);
  const effects = [...new Set(withMotors().flatMap((it) => it.effects))];
  if (effects.length === 0) return null;
  return {
    effects,
    play(effect, done) {
      const all = withMotors();
      const results: GamepadHapticsResult[] = [];
      if (all.length === 0) return done('preempted');
      for (const haptics of all) {
        const type = haptics.effects.includes(effect.type) ? effect.type : haptics.effects[0]!;
        haptics.play({ ...effect, type }, (result) => {
          if (results.push(result) === all.length) done(results.includes('complete') ? 'complete' : 'preempted');
        });
      }
    },
    stop: () => withMotors().forEach((haptics) => haptics.stop()),
  };
}

export class SharedHardware {
  readonly hardware: DeviceHardware;
  readonly #present: Present;
  readonly #motion: MotionFeed;
  #isSensing = false;
  #stopSensing: (() => void) | undefined;

  constructor(present: Present) {
    this.#present = present;
    this.#motion = new MotionFeed({
      setRunning: (isWanted) => {
        this.#isSensing = isWanted;
        this.membersChanged();
      },
      pull: () => this.#first('motion')?.pull(),
    });
    const each = (use: (hardware: DeviceHardware) => void): void =>
      present().forEach(({ device }) => use(device.hardware));
    const all: Required<DeviceHardware> = {
      setLed: (...color) => each((it) => it.setLed?.(...color)),
      setPlayer: (player) => each((it) => it.setPlayer?.(player)),
      setTrigger: (side, effect) => each((it) => it.setTrigger?.(side, effect)),
      motion: this.#motion,
      forces: {
        types: this.#first('forces')?.types ?? [],
        set: (type, force) => this.#first('forces')?.set(type, force) ?? false,
      },
    };
    this.hardware = Object.fromEntries(
      Object.entries(all).filter(([name]) => this.#first(name as keyof DeviceHardware)),
    );
  }

  membersChanged(): void {
    this.#stopSensing?.();
    const feed = this.#isSensing ? this.#first('motion') : undefined;
    this.#stopSensing = feed?.listen((sample) => this.#motion.push(sample));
  }

  #first<Name extends keyof DeviceHardware>(name: Name): DeviceHardware[Name] {
    return this.#present().find(({ device }) => device.hardware[name])?.device.hardware[name];
  }
}
