export { openDirectDriver } from './direct-driver.js';
export { openKmamalDriver } from './kmamal-driver.js';
