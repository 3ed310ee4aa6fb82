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
  orNull,
  satisfying,
} from '../checks/arguments.js';
import type { DeviceDetails } from '../core/device.js';
import { AXES, type ExtraButtonName, isExtraButtonName } from '../vocabulary/controls.js';
import { BATTERY_LEVELS, type BatteryLevel, FAMILIES, type Touch } from '../vocabulary/hardware.js';
import { TIERS } from '../vocabulary/tiers.js';
import { EFFECT_TYPES, type GamepadHapticEffectType } from '../web/gamepad-haptic-actuator.js';

export interface ConnectRecord {
  readonly type: 'connect';
  /** Counts up from 0 within one stream and, unlike an index, is never reused. */
  readonly pad: number;
  readonly details: DeviceDetails;
  readonly effects: readonly GamepadHapticEffectType[];
  readonly battery: BatteryLevel | null;
  readonly route: readonly string[];
}

export type PadRecord =
  | ConnectRecord
  | { readonly type: 'button' | 'axis'; readonly pad: number; readonly index: number; readonly value: number }
  | { readonly type: 'battery'; readonly pad: number; readonly level: BatteryLevel | null }
  | { readonly type: 'touches'; readonly pad: number; readonly touches: readonly Touch[] }
  | { readonly type: 'details'; readonly pad: number; readonly details: DeviceDetails }
  | { readonly type: 'disconnect'; readonly pad: number };

export const aUsbId = anInteger(0, 0xffff);
export const aBattery = orNull(oneOf(BATTERY_LEVELS));
export const extraButtonNames = listOf(
  satisfying<ExtraButtonName>('the name of an extra button, such as "share"', isExtraButtonName),
  128,
);

const pad = anInteger(0);

const details = fields({
  name: aString,
  guid: aString,
  vendorId: aUsbId,
  productId: aUsbId,
  family: orNull(oneOf(FAMILIES)),
  tier: oneOf(TIERS),
  source: aString,
  reason: aString,
  extraButtons: extraButtonNames,
  hasTouchpad: aBoolean,
});

const touch = fields({ id: anInteger(0), surface: anInteger(0, 255), x: aNumber(-1, 1), y: aNumber(-1, 1) });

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
    battery: aBattery,
    route: listOf(aString, 16),
  }),
  button: fields({ pad, index: anInteger(0), value: aNumber(0, 1) }),
  axis: fields({ pad, index: anInteger(0, AXES.length - 1), value: aNumber(-1, 1) }),
  battery: fields({ pad, level: aBattery }),
  touches: fields({ pad, touches: listOf(touch, 16) }),
  details: fields({ pad, details }),
  disconnect: fields({ pad }),
});
