/** `gamepad-node/react` in a browser, which has no shim to install. */
import { createHooks } from '../portable/react/hooks.js';

export const { useGamepads, useGamepad, useGamepadEvent } = createHooks(() => {});
