/** What happens to pads, as plain data. Recordings and the bridge both carry these, so changing one changes two formats. */
import {
  aBoolean,
  anInteger,
  anObject,
  aNumber,
  aString,
  type Check,
  fields,
  listOf,
  oneOf,
  optional,
  orNull,
  satisfying,
} from '../checks/arguments.js';
import type { DeviceDetails, Member } from '../core/device.js';
import { SILENCE_CAUSES, type SilenceCause } from '../core/report.js';
import { BATTERY_LEVELS, type BatteryLevel } from '../vocabulary/battery.js';
import {
  type ExtraAxisName,
  type ExtraButtonName,
  type FormerNames,
  isAxisName,
  isButtonName,
  isExtraAxisName,
  isExtraButtonName,
  REST_SOURCES,
} from '../vocabulary/controls.js';
import { FORCE_TYPES, type ForceType } from '../vocabulary/forces.js';
import { CONNECTIONS, FAMILIES, KINDS, type Touch } from '../vocabulary/hardware.js';
import type { MotionSample } from '../vocabulary/motion.js';
import { TIERS } from '../vocabulary/tiers.js';
import { EFFECT_TYPES, type GamepadHapticEffectType } from '../web/gamepad-haptic-actuator.js';

/** The members of `GamepadHardware`, but for `forces`. */
export const FEATURES = ['setLed', 'setPlayer', 'motion', 'setTrigger'] as const;
export type Feature = (typeof FEATURES)[number];

/** A virtual pad, and a recording of version 1 or 2, may tell only the level. */
export interface Charge {
  readonly percent?: number | null;
  readonly isCharging?: boolean | null;
}

export interface ConnectRecord extends Charge {
  readonly type: 'connect';
  /** Counts up from 0 within one stream and, unlike an index, is never reused. */
  readonly pad: number;
  readonly details: DeviceDetails;
  readonly effects: readonly GamepadHapticEffectType[];
  readonly features: readonly Feature[];
  readonly forces: readonly ForceType[];
  readonly deviceId?: string;
  readonly battery: BatteryLevel | null;
  readonly route: readonly string[];
  /** Over the bridge: its index on the sharing side. */
  readonly slot?: number;
}

export interface ControlRecord {
  readonly type: 'button' | 'axis';
  readonly pad: number;
  readonly index: number;
  readonly value: number;
  /** The next record is part of the same report. */
  readonly continues?: boolean;
  /** It was held before a silence of this kind, and is no new press. */
  readonly after?: SilenceCause;
  /** It was found like this as the pad connected, was resumed or was mapped anew, and may have been held all along. */
  readonly found?: boolean;
  /** The axis has no value: it has not reported yet, or it is lost or paused. `value` is its rest. */
  readonly absent?: boolean;
}

export type PadRecord =
  | ConnectRecord
  | ControlRecord
  | ({ readonly type: 'battery'; readonly pad: number; readonly level: BatteryLevel | null } & Charge)
  | { readonly type: 'touches'; readonly pad: number; readonly touches: readonly Touch[] }
  | { readonly type: 'motion'; readonly pad: number; readonly sample: MotionSample }
  | {
      readonly type: 'details';
      readonly pad: number;
      readonly details: DeviceDetails;
      readonly features?: readonly Feature[];
    }
  | { readonly type: 'disconnect'; readonly pad: number };

export const aUsbId = anInteger(0, 0xffff);
export const aBattery = orNull(oneOf(BATTERY_LEVELS));
export const extraButtonNames = listOf(
  satisfying<ExtraButtonName>('the name of an extra button, such as "share"', isExtraButtonName),
  1024,
);
export const extraAxisNames = listOf(
  satisfying<ExtraAxisName>('the name of an extra axis, such as "extraAxis1"', isExtraAxisName),
  256,
);

const aReading = aNumber(-1e6, 1e6);
const aVector = orNull(fields({ x: aReading, y: aReading, z: aReading }));
export const aMotionSample = fields({
  gyroscope: aVector,
  accelerometer: aVector,
  timestamp: optional(aNumber(0, Number.MAX_SAFE_INTEGER)),
});
export const CHARGE = { percent: optional(orNull(aNumber(0, 100))), isCharging: optional(orNull(aBoolean)) };
export const forceTypes = listOf(oneOf(FORCE_TYPES), FORCE_TYPES.length);

const pad = anInteger(0);
const features = listOf(oneOf(FEATURES), FEATURES.length);

const formerNames = satisfying<FormerNames>("extra controls' names, each with a control's", (value) =>
  Object.entries(anObject(value, 'formerNames')).every(
    ([name, now]) => (isExtraButtonName(name) || isExtraAxisName(name)) && (isButtonName(now) || isAxisName(now)),
  ),
);

export const controlNames = satisfying<Member['places']>("controls' names, each with another's", (value) =>
  Object.entries(anObject(value, 'places')).every((names) =>
    names.every((name) => name === undefined || isButtonName(name) || isAxisName(name)),
  ),
);

export const MODEL = { name: aString, guid: aString, vendorId: aUsbId, productId: aUsbId };

const details = fields({
  ...MODEL,
  family: orNull(oneOf(FAMILIES)),
  // A later release may know more kinds.
  kind: (value) => KINDS.find((kind) => kind === value) ?? 'unknown',
  tier: oneOf(TIERS),
  source: aString,
  reason: aString,
  extraButtons: extraButtonNames,
  extraAxes: extraAxisNames,
  extraRests: listOf(aNumber(-1, 1), 256),
  restSources: listOf(oneOf(REST_SOURCES), 256),
  members: optional(listOf(fields({ ...MODEL, deviceId: aString, places: controlNames }), 256)),
  isCalibrated: aBoolean,
  formerNames: optional(formerNames),
  hasTouchpad: aBoolean,
  connection: (value) => CONNECTIONS.find((connection) => connection === value) ?? null,
  isContinuous: aBoolean,
});

const touch = fields({ id: anInteger(0), surface: anInteger(0, 255), x: aNumber(-1, 1), y: aNumber(-1, 1) });

function aControl(lowest: number): Check<Omit<ControlRecord, 'type'>> {
  const [flag, after] = [optional(aBoolean), optional(oneOf(SILENCE_CAUSES))];
  return fields({
    pad,
    index: anInteger(0),
    value: aNumber(lowest, 1),
    continues: flag,
    after,
    found: flag,
    absent: flag,
  });
}

/** Marks each of one report's records but the last. */
export function markReport(records: readonly PadRecord[]): PadRecord[] {
  return records.map((record, at) => (at < records.length - 1 ? { ...record, continues: true } : record));
}

/** Checks an object whose `type` field says which shape it has. */
export function tagged<Value extends { readonly type: string }>(
  shapes: Record<Value['type'], Check<object>>,
): Check<Value> {
  const aType = oneOf(Object.keys(shapes) as Value['type'][]);
  return (value, subject) => {
    const type = aType(anObject(value, subject).type, `${subject}.type`);
    return { type, ...shapes[type](value, subject) } as Value;
  };
}

export const aPadRecord = tagged<PadRecord>({
  connect: fields({
    pad,
    details,
    effects: listOf(oneOf(EFFECT_TYPES), 2),
    features,
    forces: forceTypes,
    deviceId: optional(aString),
    battery: aBattery,
    ...CHARGE,
    route: listOf(aString, 16),
    slot: optional(anInteger(0)),
  }),
  button: aControl(0),
  axis: aControl(-1),
  battery: fields({ pad, level: aBattery, ...CHARGE }),
  touches: fields({ pad, touches: listOf(touch, 16) }),
  motion: fields({ pad, sample: aMotionSample }),
  details: fields({ pad, details, features: optional(features) }),
  disconnect: fields({ pad }),
});
