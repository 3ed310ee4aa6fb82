/** What happens to pads, as plain data. Recordings and the bridge both carry these, so changing one changes two formats. */
import * as v from 'valibot';
import type { ControlName, DeviceDetails } from '../core/device.js';
import { SILENCE_CAUSES } from '../core/report.js';
import { between, integer, list } from '../util/schemas.js';
import { BATTERY_LEVELS } from '../vocabulary/battery.js';
import {
  type ExtraAxisName,
  type ExtraButtonName,
  isAxisName,
  isButtonName,
  isExtraAxisName,
  isExtraButtonName,
  REST_SOURCES,
  TIERS,
} from '../vocabulary/controls.js';
import { FORCE_TYPES } from '../vocabulary/forces.js';
import { CONNECTIONS, FAMILIES, KINDS } from '../vocabulary/hardware.js';
import { EFFECT_TYPES } from '../web/gamepad-haptic-actuator.js';

/** The members of `GamepadHardware`, but for `forces`. */
export const FEATURES = ['setLed', 'setPlayer', 'motion', 'setTrigger'] as const;
export type Feature = (typeof FEATURES)[number];

const anyControl = v.custom<ControlName>((name) => isButtonName(name) || isAxisName(name), "Expected a control's name");
const extraButton = v.custom<ExtraButtonName>(isExtraButtonName, "Expected an extra button's name");
const extraAxis = v.custom<ExtraAxisName>(isExtraAxisName, "Expected an extra axis's name");

export const MODEL = {
  name: v.string(),
  guid: v.string(),
  vendorId: integer(0, 0xffff),
  productId: integer(0, 0xffff),
};
export const ControlNames = v.record(anyControl, v.optional(anyControl));

const details: v.GenericSchema<unknown, DeviceDetails> = v.object({
  ...MODEL,
  family: v.nullable(v.picklist(FAMILIES)),
  // A later release may know more kinds and connections.
  kind: v.fallback(v.picklist(KINDS), 'unknown'),
  connection: v.fallback(v.nullable(v.picklist(CONNECTIONS)), null),
  tier: v.picklist(TIERS),
  source: v.string(),
  reason: v.string(),
  extraButtons: list(extraButton, 1024),
  extraAxes: list(extraAxis, 256),
  extraRests: list(between(-1, 1), 256),
  restSources: list(v.picklist(REST_SOURCES), 256),
  members: v.optional(list(v.object({ ...MODEL, deviceId: v.string(), places: ControlNames }), 256)),
  isCalibrated: v.boolean(),
  formerNames: v.optional(v.record(v.union([extraButton, extraAxis]), anyControl)),
  hasTouchpad: v.boolean(),
  isContinuous: v.boolean(),
});

/** Counts up from 0 within one stream and, unlike an index, is never reused. */
const pad = integer(0);
const flag = v.optional(v.boolean());
const features = list(v.picklist(FEATURES), FEATURES.length);
const level = v.nullable(v.picklist(BATTERY_LEVELS));
const charge = { percent: v.nullish(between(0, 100)), isCharging: v.nullish(v.boolean()) };
const reading = between(-1e6, 1e6);
const vector = v.nullable(v.object({ x: reading, y: reading, z: reading }));
const timestamp = v.optional(between(0, Number.MAX_SAFE_INTEGER));
const touch = v.object({ id: integer(0), surface: integer(0, 255), x: between(-1, 1), y: between(-1, 1) });

const control = {
  pad,
  index: integer(0),
  /** The next record is part of the same report. */
  continues: flag,
  /** It was held before a silence of this kind, and is no new press. */
  after: v.optional(v.picklist(SILENCE_CAUSES)),
  /** It was found like this as the pad connected, was resumed or was mapped anew, and may have been held all along. */
  found: flag,
  /** The axis has no value: it has not reported yet, or it is lost or paused. `value` is its rest. */
  absent: flag,
};

export const PadRecord = v.variant('type', [
  v.object({ type: v.literal('axis'), ...control, value: between(-1, 1) }),
  v.object({ type: v.literal('button'), ...control, value: between(0, 1) }),
  v.object({
    type: v.literal('motion'),
    pad,
    sample: v.object({ gyroscope: vector, accelerometer: vector, timestamp }),
  }),
  v.object({ type: v.literal('touches'), pad, touches: list(touch, 16) }),
  v.object({ type: v.literal('battery'), pad, level, ...charge }),
  v.object({ type: v.literal('details'), pad, details, features: v.optional(features) }),
  v.object({ type: v.literal('disconnect'), pad }),
  v.object({
    type: v.literal('connect'),
    pad,
    details,
    effects: list(v.picklist(EFFECT_TYPES), 2),
    features,
    forces: list(v.picklist(FORCE_TYPES), FORCE_TYPES.length),
    deviceId: v.optional(v.string()),
    battery: level,
    ...charge,
    route: list(v.string(), 16),
    /** Over the bridge: its index on the sharing side. */
    slot: v.optional(integer(0)),
  }),
]);

export type PadRecord = v.InferOutput<typeof PadRecord>;
export type ConnectRecord = Extract<PadRecord, { type: 'connect' }>;
export type ControlRecord = Extract<PadRecord, { type: 'button' | 'axis' }>;

/** Marks each of one report's records but the last. */
export function markReport(records: readonly PadRecord[]): PadRecord[] {
  return records.map((record, at) => (at < records.length - 1 ? { ...record, continues: true } : record));
}
