/** What a combined pad passes on to its members, and takes from the first that has it. */
import type { Pad } from '../core/pad.js';
import type { Force, ForceType } from '../vocabulary/forces.js';
import type { DeviceHardware } from '../vocabulary/hardware.js';
import { MotionFeed } from '../vocabulary/motion.js';
import type { GamepadHapticsResult, Haptics } from '../web/gamepad-haptic-actuator.js';

/** The members that are connected now, in their order. */
type Present = () => readonly Pad[];

export function sharedHaptics(present: Present): Haptics | null {
  const withMotors = (): Haptics[] => present().flatMap(({ outputs }) => (outputs.effects.length > 0 ? outputs : []));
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

/** Forces and triggers go through each member's own pad, which ends them when it is lost or split off. */
export class SharedHardware {
  readonly #all: Omit<Required<DeviceHardware>, 'forces'>;
  readonly #forceEnded: (type: ForceType) => void;
  readonly #forces = new Map<ForceType, Force | null>();
  readonly #present: Present;
  readonly #motion: MotionFeed;
  /** The latest setting of each light and trigger, for a member that returns. */
  readonly #lasting = new Map<string, (pad: Pad) => void>();
  #isSensing = false;
  #stopSensing: (() => void) | undefined;

  /** `forceEnded` is called for one that its member has stopped, as when that is lost. */
  constructor(present: Present, forceEnded: (type: ForceType) => void) {
    this.#forceEnded = forceEnded;
    this.#present = present;
    this.#motion = new MotionFeed({
      setRunning: (isWanted) => {
        this.#isSensing = isWanted;
        this.membersChanged();
      },
      pull: () => this.#first('motion')?.pull(),
    });
    const each = (output: string, use: (pad: Pad) => void): void => {
      this.#lasting.set(output, use);
      present().forEach(use);
    };
    this.#all = {
      setLed: (...color) => each('led', ({ device }) => device.hardware.setLed?.(...color)),
      setPlayer: (player) => each('player', ({ device }) => device.hardware.setPlayer?.(player)),
      setTrigger: (side, effect) => each(side, (pad) => pad.outputs.setTrigger(side, effect)),
      motion: this.#motion,
    };
  }

  /** What the members that are connected have. */
  get hardware(): DeviceHardware {
    const forces = { types: this.#first('forces')?.types ?? [], set: this.#setForce.bind(this) };
    return Object.fromEntries(
      Object.entries({ ...this.#all, forces }).filter(([name]) => this.#first(name as keyof DeviceHardware)),
    );
  }

  catchUp(member: Pad): void {
    for (const use of this.#lasting.values()) use(member);
  }

  membersChanged(): void {
    this.#stopSensing?.();
    const feed = this.#isSensing ? this.#first('motion') : undefined;
    this.#stopSensing = feed?.listen((sample) => this.#motion.push(sample));
  }

  #setForce(type: ForceType, force: Required<Force> | null): boolean {
    const able = this.#present().filter(({ device }) => device.hardware.forces?.types.includes(type));
    const chosen = force && able[0];
    this.#forces.set(type, force);
    for (const pad of able) if (pad !== chosen) pad.outputs.release(type);
    if (!chosen) return force === null;
    void chosen.outputs.playForce(force).then((result) => {
      if (result === 'preempted' && this.#forces.get(type) === force) this.#forceEnded(type);
    });
    return chosen.outputs.isPlaying(type);
  }

  #first<Name extends keyof DeviceHardware>(name: Name): DeviceHardware[Name] {
    return this.#present().find(({ device }) => device.hardware[name])?.device.hardware[name];
  }
}
