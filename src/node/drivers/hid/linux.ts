/** All that waits for a pad that needs hidraw. */
export { type Aside, openAside } from './aside.js';
export { HidrawPads } from './hidraw-pads.js';
