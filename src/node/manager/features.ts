/** All that waits for the first `describe()` or `getHardware()`. */
export { describePad } from '../../portable/core/describe.js';
export { hardwareOf } from '../../portable/core/pad-hardware.js';
