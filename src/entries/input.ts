import type { Input as InputClass } from '../portable/input/input.js';

export type { Direction, InputVector } from '../portable/input/action-state.js';
export type { SavedBindings } from '../portable/input/binding-store.js';
export type { Binding, Control } from '../portable/input/bindings.js';
export type { Conflict } from '../portable/input/conflicts.js';
export type { Frame, FrameOptions } from '../portable/input/frames.js';
export { emulateKeys, type EmulateKeysOptions, type KeyEmulation } from '../portable/input/emulate-keys.js';
export { createInput } from '../portable/input/input.js';
export type Input<Action extends string = string> = InputClass<Action>;
export type { ActionOptions, InputOptions, Tuning } from '../portable/input/options.js';
export type { Seat } from '../portable/input/player.js';
export type { Prompt } from '../portable/input/prompt.js';
export type { RebindOptions } from '../portable/input/rebinding.js';
export type { InputResponse } from '../portable/input/response.js';
