export { createMotionTracker, type MotionTracker } from '../portable/motion/tracker.js';
