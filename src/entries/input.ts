import type { Input as InputClass } from '../portable/input/input.js';

export type { Direction, InputVector } from '../portable/input/action-state.js';
export type { Binding, Control, SavedBindings } from '../portable/input/bindings.js';
export { emulateKeys, type EmulateKeysOptions, type KeyEmulation } from '../portable/input/emulate-keys.js';
export { createInput } from '../portable/input/input.js';
export type Input<Action extends string = string> = InputClass<Action>;
export type { ActionOptions, InputOptions, Tuning } from '../portable/input/options.js';
export type { Prompt } from '../portable/input/prompt.js';
export type { RebindOptions } from '../portable/input/rebinding.js';
