import { oneOf } from '../checks/arguments.js';
import {
  type Force,
  type ForceOutput,
  type Forces,
  type ForceType,
  type Side,
  SIDES,
  TRIGGER_OFF,
  type TriggerEffect,
} from '../vocabulary/forces.js';
import type { DeviceHardware } from '../vocabulary/hardware.js';
import { aForce, aTriggerEffect } from './force-checks.js';

interface Playing {
  readonly owner: OwnedForces;
  end(result: 'complete' | 'preempted'): void;
}

/** Several managers and receivers can share a device, and the latest force of a type is the one that plays. */
const playingOn = new WeakMap<ForceOutput, Map<ForceType, Playing>>();

/** Who has an effect on each of a device's triggers, the latest last. */
const holdersOn = new WeakMap<NonNullable<DeviceHardware['setTrigger']>, Record<Side, Set<OwnedForces>>>();

/** One user's access to a device's forces and triggers. Shutting it off stops what that user started. */
export class OwnedForces {
  readonly #hardware: () => DeviceHardware;
  readonly #lender: OwnedForces | undefined;
  readonly #borrowers = new Set<OwnedForces>();
  readonly #triggers = new Map<Side, Required<TriggerEffect>>();
  #isWanted = true;
  #isEnabled = true;

  constructor(hardware: () => DeviceHardware, lender?: OwnedForces) {
    this.#hardware = hardware;
    this.#lender = lender;
  }

  /** Access for a receiver, which is shut off with this one's too. */
  lend(): OwnedForces {
    const borrower = new OwnedForces(this.#hardware, this);
    this.#borrowers.add(borrower);
    borrower.setEnabled(true);
    return borrower;
  }

  close(): void {
    this.setEnabled(false);
    if (this.#lender) this.#lender.#borrowers.delete(this);
  }

  readonly play: Forces['play'] = (given: Force) => {
    const output = this.#hardware().forces!;
    const force = aForce(given, 'forces.play: force');
    const type = oneOf(output.types)(force.type, 'forces.play: force.type');
    if (!this.#isEnabled) return Promise.resolve('preempted');
    const playing = this.#playing;
    playing.get(type)?.end('preempted');
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.#finish(type, 'complete'), force.duration);
      const end: Playing['end'] = (result) => {
        clearTimeout(timer);
        playing.delete(type);
        resolve(result);
      };
      playing.set(type, { owner: this, end });
      if (!output.set(type, force)) this.#finish(type, 'preempted');
    });
  };

  isPlaying(type: ForceType): boolean {
    return this.#playing.get(type)?.owner === this;
  }

  readonly stop: Forces['stop'] = (type) => {
    const types = this.#hardware().forces?.types ?? [];
    for (const each of type === undefined ? types : [oneOf(types)(type, 'forces.stop: type')])
      this.#finish(each, 'preempted');
  };

  readonly setTrigger = (side: Side, given: TriggerEffect): void => {
    oneOf(SIDES)(side, 'setTrigger: side');
    const effect = aTriggerEffect(given, 'setTrigger: effect');
    if (effect.type === 'off') this.#triggers.delete(side);
    else this.#triggers.set(side, effect);
    if (this.#isEnabled) this.#holdTrigger(side, effect.type !== 'off');
  };

  /** Triggers come back with `true`. Forces do not: a wheel must not start by itself. */
  setEnabled(isWanted: boolean): void {
    const isEnabled = (this.#isWanted = isWanted) && (!this.#lender || this.#lender.#isEnabled);
    if (isEnabled === this.#isEnabled) return;
    this.#isEnabled = isEnabled;
    for (const borrower of this.#borrowers) borrower.setEnabled(borrower.#isWanted);
    if (!isEnabled) this.stop();
    for (const side of this.#triggers.keys()) this.#holdTrigger(side, isEnabled);
  }

  /** The latest effect plays. When its owner lets go, the one before it comes back. */
  #holdTrigger(side: Side, isHeld: boolean): void {
    const { setTrigger } = this.#hardware();
    if (!setTrigger) return;
    if (!holdersOn.has(setTrigger)) holdersOn.set(setTrigger, { left: new Set(), right: new Set() });
    const holders = holdersOn.get(setTrigger)![side];
    const before = [...holders].at(-1) ?? this;
    holders.delete(this);
    if (isHeld) holders.add(this);
    const latest = [...holders].at(-1);
    if (isHeld || before === this) setTrigger(side, latest ? latest.#triggers.get(side)! : TRIGGER_OFF);
  }

  get #playing(): Map<ForceType, Playing> {
    const output = this.#hardware().forces!;
    if (!playingOn.has(output)) playingOn.set(output, new Map());
    return playingOn.get(output)!;
  }

  #finish(type: ForceType, result: 'complete' | 'preempted'): void {
    const playing = this.#playing.get(type);
    if (playing?.owner !== this) return;
    playing.end(result);
    this.#hardware().forces!.set(type, null);
  }
}
