import { installNavigatorShim } from '../node/manager/shim.js';
import { hasNativeApi } from '../portable/globals/browser-pads.js';
import { installedHub } from '../portable/globals/installation.js';
import { createHooks } from '../portable/react/hooks.js';

const hooks = createHooks(() => {
  if (!installedHub() && !hasNativeApi()) installNavigatorShim({ window: false });
});

/**
 * Returns what `navigator.getGamepads()` does, and renders again when any pad changes.
 *
 * @example
 * const count = useGamepads().filter(Boolean).length;
 */
export const useGamepads = hooks.useGamepads;

/**
 * Returns one pad or null, or what `select` makes of it, and renders again when that changes.
 *
 * @example
 * const isJumping = useGamepad(0, (pad) => pad?.buttons[0].pressed);
 */
export const useGamepad = hooks.useGamepad;

/**
 * Calls the listener for each such event while the component is mounted.
 *
 * @example
 * useGamepadEvent('buttondown', ({ name }) => setLast(name));
 */
export const useGamepadEvent = hooks.useGamepadEvent;
