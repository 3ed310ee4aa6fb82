export { openDirectDriver } from './direct.js';
export { openKmamalDriver } from './kmamal.js';
