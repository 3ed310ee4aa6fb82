import { installNavigatorShim } from '../node/manager/shim.js';
import { installedHub } from '../portable/globals/installation.js';
import { hasNativeApi } from '../portable/input/pad-source.js';
import { createHooks } from '../portable/react/hooks.js';

export const { useGamepads, useGamepad, useGamepadEvent } = createHooks(() => {
  if (!installedHub() && !hasNativeApi()) installNavigatorShim({ window: false });
});
