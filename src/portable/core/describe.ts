import { findModel } from '../models.js';
import type { BatteryLevel } from '../vocabulary/battery.js';
import { type AxisName, type ButtonName, inPairs, type Tier, unusedAxisName } from '../vocabulary/controls.js';
import type { Connection, Family, Kind } from '../vocabulary/hardware.js';
import { type Labels, labelsOf } from '../vocabulary/labels.js';
import { normalizeAxis } from '../vocabulary/raw-state.js';
import type { Pad } from './pad.js';

export interface GamepadDescription {
  index: number;
  name: string;
  guid: string;
  /** The same for one physical pad whenever it connects, and unlike that of any other that is connected. */
  deviceId: string;
  connection: Connection | null;
  vendorId: number;
  productId: number;
  tier: Tier;
  /** The database, file or layout that the mapping came from. */
  source: string;
  /** Why that mapping was chosen. */
  reason: string;
  family: Family | null;
  kind: Kind;
  /** The name of each entry of `gamepad.buttons`. */
  buttons: ButtonName[];
  /** The name of each entry of `gamepad.axes`. */
  axes: AxisName[];
  /** What is printed on the buttons, where the family is known. */
  labels: Labels;
  battery: BatteryLevel | null;
  batteryPercent: number | null;
  isCharging: boolean | null;
  /** A saved calibration corrects some of its axes. */
  isCalibrated: boolean;
  capabilities: {
    rumble: boolean;
    triggerRumble: boolean;
    led: boolean;
    player: boolean;
    touchpad: boolean;
    motion: boolean;
    adaptiveTriggers: boolean;
    forces: boolean;
    /** It reports without pause, so the option `silenceLimit` applies to it. */
    continuous: boolean;
  };
  /** Before mapping, numbered as in SDL's mapping lines. Null for a pad that is not local hardware. */
  raw: { buttons: number[]; axes: number[]; hats: number[] } | null;
}

export function describePad({ index, device, deviceId, battery, outputs }: Pad): GamepadDescription {
  const { hardware } = device;
  const { name, guid, vendorId, productId, tier, source, reason, family, kind, hasTouchpad } = device.details;
  const { raw } = device.parts;
  return {
    index,
    name,
    guid,
    deviceId,
    connection: device.details.connection,
    vendorId,
    productId,
    tier,
    source,
    reason,
    family,
    kind,
    buttons: [...device.buttonNames],
    axes: inPairs([...device.axisNames], () => unusedAxisName(device.axisNames)),
    labels: labelsOf(family, findModel(device.details)?.labels, device.buttonNames),
    battery: battery.level,
    batteryPercent: battery.percent,
    isCharging: battery.isCharging,
    isCalibrated: device.details.isCalibrated,
    capabilities: {
      rumble: outputs.effects.includes('dual-rumble'),
      triggerRumble: outputs.effects.includes('trigger-rumble'),
      led: 'setLed' in hardware,
      player: 'setPlayer' in hardware,
      touchpad: hasTouchpad,
      motion: 'motion' in hardware,
      adaptiveTriggers: 'setTrigger' in hardware,
      forces: 'forces' in hardware,
      continuous: device.details.isContinuous,
    },
    raw: raw ? { buttons: [...raw.button], axes: Array.from(raw.axis, normalizeAxis), hats: [...raw.hat] } : null,
  };
}
