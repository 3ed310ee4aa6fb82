export type { Direction, InputVector } from '../portable/input/action-state.js';
export type { Binding, Control, SavedBindings } from '../portable/input/bindings.js';
export { createInput, type Input, type RebindOptions } from '../portable/input/input.js';
export type { ActionOptions, InputOptions, Tuning } from '../portable/input/options.js';
