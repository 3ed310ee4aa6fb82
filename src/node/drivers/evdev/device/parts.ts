/** All that waits for the first effect, or for the first device with forces, lights or a touchpad. */
export { EffectSlot } from '../../../linux/effect-slot.js';
export { EvdevForces } from './forces.js';
export { findLights } from './lights.js';
export { Touchpad } from './touchpad.js';
