import { Device, STANDARD_DETAILS } from '../core/device.js';
import type { Manager } from '../core/manager.js';
import { hubOf, plugIn } from '../globals/installation.js';
import {
  aBoolean,
  anInteger,
  aNumber,
  aString,
  checkOptions,
  fields,
  invalid,
  listOf,
  oneOf,
  optional,
  orNull,
  satisfying,
} from '../util/arguments.js';
import { SafeEmitter } from '../util/safe-emitter.js';
import { BATTERY_LEVELS, type BatteryLevel, batteryOf, type Charge } from '../vocabulary/battery.js';
import {
  type AxisName,
  type ButtonName,
  type ExtraAxisName,
  type ExtraButtonName,
  isExtraAxisName,
  isExtraButtonName,
} from '../vocabulary/controls.js';
import { type Force, FORCE_TYPES, type ForceType, type Side, type TriggerEffect } from '../vocabulary/forces.js';
import {
  type Connection,
  CONNECTIONS,
  type DeviceHardware,
  FAMILIES,
  type Family,
  type Kind,
  KINDS,
  type MotorLevels,
  MOTORS_OFF,
} from '../vocabulary/hardware.js';
import { MotionFeed, type MotionSample, STANDARD_GRAVITY, type TimedSample } from '../vocabulary/motion.js';
import type { Effect } from '../web/gamepad-haptic-actuator.js';

export interface VirtualGamepadOptions {
  /** By default the pad joins the installed manager, now or whenever one is installed. */
  manager?: Manager;
  name?: string;
  vendorId?: number;
  productId?: number;
  family?: Family;
  extraButtons?: readonly ExtraButtonName[];
  extraAxes?: readonly ExtraAxisName[];
  kind?: Kind;
  battery?: BatteryLevel;
  deviceId?: string;
  connection?: Connection;
  /** True by default; the other features are off. */
  rumble?: boolean;
  triggerRumble?: boolean;
  /** A coloured light and player lights. */
  led?: boolean;
  touchpad?: boolean;
  motion?: boolean;
  /** It has motion sensors and reports at every poll, until `setSilent(true)`. */
  continuous?: boolean;
  adaptiveTriggers?: boolean;
  forces?: readonly ForceType[];
}

export interface VirtualGamepadEvents {
  /** Each change of the motors, with how long it is meant to last. All zeros is a stop. */
  rumble: [command: MotorLevels & { readonly duration: number }];
  led: [color: { readonly red: number; readonly green: number; readonly blue: number }];
  player: [player: number | null];
  trigger: [side: Side, effect: TriggerEffect];
  /** Null is a stop. */
  force: [type: ForceType, force: Force | null];
}

type VirtualFeatures = Omit<VirtualGamepadOptions, 'manager' | 'battery'>;

const aUsbId = anInteger(0, 0xffff);
const aBattery = orNull(oneOf(BATTERY_LEVELS));
const extraButtonNames = listOf(
  satisfying<ExtraButtonName>('the name of an extra button, such as "share"', isExtraButtonName),
  1024,
);
const extraAxisNames = listOf(
  satisfying<ExtraAxisName>('the name of an extra axis, such as "extraAxis1"', isExtraAxisName),
  256,
);

const aReading = aNumber(-1e6, 1e6);
const aVector = orNull(fields({ x: aReading, y: aReading, z: aReading }));
const aMotionSample = fields({
  gyroscope: aVector,
  accelerometer: aVector,
  timestamp: optional(aNumber(0, Number.MAX_SAFE_INTEGER)),
});
const CHARGE = { percent: optional(orNull(aNumber(0, 100))), isCharging: optional(orNull(aBoolean)) };
const forceTypes = listOf(oneOf(FORCE_TYPES), FORCE_TYPES.length);

const OPTIONS = {
  manager: hubOf,
  name: aString,
  vendorId: aUsbId,
  productId: aUsbId,
  family: oneOf(FAMILIES),
  extraButtons: extraButtonNames,
  extraAxes: extraAxisNames,
  kind: oneOf(KINDS),
  battery: aBattery,
  rumble: aBoolean,
  triggerRumble: aBoolean,
  led: aBoolean,
  touchpad: aBoolean,
  motion: aBoolean,
  deviceId: aString,
  connection: oneOf(CONNECTIONS),
  continuous: aBoolean,
  adaptiveTriggers: aBoolean,
  forces: forceTypes,
};

const fingerPositions = listOf(orNull(fields({ x: aNumber(-1, 1), y: aNumber(-1, 1) })), 16);

const LYING_STILL: TimedSample = {
  timestamp: 0,
  gyroscope: { x: 0, y: 0, z: 0 },
  accelerometer: { x: 0, y: STANDARD_GRAVITY, z: 0 },
};

/** The controller's side of a pad made in code. */
export class VirtualGamepad extends SafeEmitter<VirtualGamepadEvents> {
  /** @internal */
  readonly device: Device;
  #isSilent = false;
  #reports = 1;
  #touchIds: (number | null)[] = [];
  #nextTouchId = 0;

  /** @internal */
  constructor(options: VirtualFeatures) {
    super(['rumble', 'led', 'player', 'trigger', 'force']);
    const { deviceId, connection = null, continuous = false } = options;
    const { name = 'Virtual Gamepad', vendorId = 0, productId = 0, family = null, extraButtons = [] } = options;
    const { rumble = true, triggerRumble = false, touchpad = false, extraAxes = [], kind = 'gamepad' } = options;
    const set = (
      { strongMagnitude, weakMagnitude, leftTrigger, rightTrigger }: MotorLevels,
      duration: number,
    ): boolean => {
      this.emit('rumble', { strongMagnitude, weakMagnitude, leftTrigger, rightTrigger, duration });
      return true;
    };

    this.device = new Device(
      {
        ...STANDARD_DETAILS,
        name,
        vendorId,
        productId,
        family,
        kind,
        source: 'code',
        reason: 'It was made in code, in the standard layout.',
        extraButtons: [...new Set(extraButtons)],
        extraAxes: [...new Set(extraAxes)],
        hasTouchpad: touchpad,
        connection,
        isContinuous: continuous,
      },
      {
        motors: { hasMain: rumble, hasTriggers: triggerRumble, set },
        hardware: this.#hardwareFor(options),
        ids: deviceId === undefined ? undefined : () => [deviceId],
        refresh: continuous ? () => this.#report() : undefined,
      },
    );
    if (continuous) this.device.heartbeat = { count: () => this.#reports };
  }

  press(name: ButtonName): void {
    this.#setButton('press', name, 1);
  }

  release(name: ButtonName): void {
    this.#setButton('release', name, 0);
  }

  /** From 0 to 1. */
  setButton(name: ButtonName, value: number): void {
    this.#setButton('setButton', name, aNumber(0, 1)(value, 'setButton: value'));
  }

  /** From -1 (left, up) to 1. */
  setAxis(name: AxisName, value: number): void {
    const { axisNames } = this.device;
    this.device.setAxis(
      axisNames.indexOf(oneOf(axisNames)(name, 'setAxis: name')),
      aNumber(-1, 1)(value, 'setAxis: value'),
    );
    this.device.commit('input');
  }

  setBattery(level: BatteryLevel | null, charge?: Charge): void {
    this.device.setBattery(batteryOf(aBattery(level, 'setBattery: level'), checkOptions('setBattery', charge, CHARGE)));
  }

  /** One position for each finger, from -1 to 1, or null where it is lifted. */
  setTouches(fingers: readonly ({ x: number; y: number } | null)[]): void {
    if (!this.device.details.hasTouchpad) throw invalid('setTouches: the option touchpad', 'true', false);
    const positions = fingerPositions(fingers, 'setTouches: fingers');
    this.#touchIds = positions.map((position, finger) => position && (this.#touchIds[finger] ?? this.#nextTouchId++));
    this.device.setTouches(
      positions.flatMap((position, finger) =>
        position ? { id: this.#touchIds[finger]!, surface: 0, ...position } : [],
      ),
    );
  }

  /** Sends one sample. What it leaves out stays as it was, but for `timestamp`, which is then the clock's. */
  setMotion(sample: Partial<MotionSample>): void {
    const { motion } = this.device.hardware;
    if (!motion) throw invalid('setMotion: the option motion', 'true', false);
    const checked = aMotionSample({ ...motion.latest, timestamp: undefined, ...sample }, 'setMotion: sample');
    motion.push({ ...checked, timestamp: checked.timestamp ?? performance.now() });
  }

  /** As if it had gone out of range, or come back. */
  setSilent(isSilent: boolean): void {
    if (!this.device.details.isContinuous) throw invalid('setSilent: the option continuous', 'true', false);
    this.#isSilent = aBoolean(isSilent, 'setSilent: isSilent');
  }

  disconnect(): void {
    this.device.unplug();
  }

  #hardwareFor({ led, motion, continuous, adaptiveTriggers, forces = [] }: VirtualFeatures): DeviceHardware {
    const set = (type: ForceType, force: Force | null): boolean => {
      this.emit('force', type, force);
      return true;
    };
    return {
      ...(led && {
        setLed: (red, green, blue) => void this.emit('led', { red, green, blue }),
        setPlayer: (player) => void this.emit('player', player),
      }),
      ...((motion || continuous) && { motion: Object.assign(new MotionFeed(), { latest: LYING_STILL }) }),
      ...(adaptiveTriggers && { setTrigger: (side, effect) => void this.emit('trigger', side, effect) }),
      ...(forces.length > 0 && { forces: { types: [...new Set(forces)], set } }),
    };
  }

  #report(): void {
    if (this.#isSilent) return;
    this.#reports++;
    if (this.device.hardware.motion!.isRunning) this.setMotion({});
  }

  #setButton(caller: string, name: ButtonName, value: number): void {
    const { buttonNames } = this.device;
    this.device.setButton(buttonNames.indexOf(oneOf(buttonNames)(name, `${caller}: name`)), value);
    this.device.commit('input');
  }
}

/**
 * Makes a pad with no native code. It goes through the same manager, slots and events as a real one.
 *
 * @example
 * const pad = createVirtualGamepad();
 * pad.press('south');
 */
export function createVirtualGamepad(options?: VirtualGamepadOptions): VirtualGamepad {
  const { manager: hub, battery = null, ...features } = checkOptions('createVirtualGamepad', options, OPTIONS);
  const pad = new VirtualGamepad(features);
  pad.setBattery(battery);
  plugIn(pad.device, hub);
  return pad;
}

/** Plays what another program's driver asked for, so that it comes out as the pad's `rumble` event. */
export function playForHost(device: Device, asked: Partial<Effect>): void {
  const effect = { type: 'dual-rumble' as const, ...MOTORS_OFF, startDelay: 0, duration: Infinity, ...asked };
  if (effect.strongMagnitude + effect.weakMagnitude === 0) device.scheduler.stop('motors');
  else device.scheduler.rumble(device, effect, () => {});
}
