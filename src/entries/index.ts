export type * from './global-types.js';
export { Axis, type AxisName, Button, type ButtonName } from '../portable/vocabulary/controls.js';
export type { DeviceFilter } from '../portable/vocabulary/device-filter.js';
export type { BatteryLevel } from '../portable/vocabulary/battery.js';
export type { Force, ForceType, TriggerEffect } from '../portable/vocabulary/forces.js';
export type { Connection, Family, GamepadHardware, Kind } from '../portable/vocabulary/hardware.js';
export type { MotionSample } from '../portable/vocabulary/motion.js';
export type { Tier } from '../portable/vocabulary/controls.js';
export type { GamepadWarning, WarningCode } from '../portable/vocabulary/warning.js';
export type { GamepadDescription } from '../portable/core/describe.js';
export type {
  GamepadAxisEvent,
  GamepadBatteryEvent,
  GamepadButtonEvent,
  GamepadConnectionEvent,
  GamepadManagerEvents,
} from '../portable/core/events.js';
export type { CombinedGamepad, CombineOptions } from '../portable/combine/combination.js';
export type { Calibration } from '../node/calibration/calibration.js';
export type { Measurement } from '../node/calibration/measurement.js';
export type { MappingReport } from '../node/database/catalog.js';
export type { DriverName } from '../node/devices/driver.js';
export { GamepadManager } from '../node/manager/gamepad-manager.js';
export {
  clearAdditionalControllerConfigs,
  type ControllerConfig,
  getAdditionalControllerList,
  loadAdditionalControllerConfig,
} from '../node/manager/npm-package.js';
export { getSdl } from '../node/manager/npm-package.js';
export type { GamepadManagerOptions } from '../node/manager/options.js';
export { getManager, installNavigatorShim, type ShimOptions, uninstallNavigatorShim } from '../node/manager/shim.js';
export { GamepadButton } from '../portable/web/gamepad-button.js';
export { GamepadEvent, type GamepadEventInit } from '../portable/web/gamepad-event.js';
export {
  type GamepadEffectParameters,
  GamepadHapticActuator,
  type GamepadHapticEffectType,
  type GamepadHapticsResult,
} from '../portable/web/gamepad-haptic-actuator.js';
export { Gamepad, type GamepadTouch } from '../portable/web/gamepad.js';
