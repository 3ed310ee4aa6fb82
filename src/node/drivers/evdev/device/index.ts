/** All that waits for the first pad, koffi included. */
export { InputFolderWatch } from '../../../linux/input-folder-watch.js';
export { EventStreams } from '../stream.js';
export { EvdevDevice } from './device.js';
