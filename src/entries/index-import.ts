import { createRequire } from 'node:module';
import type * as Index from './index.js';

const index = createRequire(import.meta.url)('./index.cjs') as typeof Index;

export default index;
export const { Axis, Button, Gamepad, GamepadButton, GamepadEvent, GamepadHapticActuator } = index;
export const { GamepadManager, getManager, installNavigatorShim, uninstallNavigatorShim } = index;
export const { clearAdditionalControllerConfigs, getAdditionalControllerList, loadAdditionalControllerConfig } = index;
export const { getSdl } = index;
