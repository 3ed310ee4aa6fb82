/** What is loaded on Linux: the backend, and the parts of it that SDL's backend is handed. */
export { LinuxBackend } from './backend.js';
export { identifyNode } from './evdev/identity.js';
export { loadCodecs } from './hidraw/codecs.js';
export { guardianOf } from './hidraw/guardian.js';
export { readHidraw } from './hidraw/nodes.js';
export { SysfsBattery } from './sys/battery.js';
