// Each makes { name, bus, ids, descriptor, state, report(time), feature(id), output(report) }.
export { dualShock3 } from './dualshock3.js';
export { dualSense, dualShock4 } from './sony.js';
export { switchPro } from './switch.js';
export { xbox } from './xbox.js';
