import type { Input as InputClass } from '../portable/input/input.js';

export type { Direction, InputVector } from '../portable/input/actions/action-state.js';
export type { SavedBindings } from '../portable/input/bindings/binding-store.js';
export type { Binding, Control } from '../portable/input/bindings/bindings.js';
export type { Conflict } from '../portable/input/bindings/conflicts.js';
export type { Frame, FrameOptions } from '../portable/input/frames.js';
export { emulateKeys, type EmulateKeysOptions, type KeyEmulation } from '../portable/input/emulate-keys.js';
export { createInput } from '../portable/input/input.js';
export type Input<Action extends string = string, Context extends string = string> = InputClass<Action, Context>;
export type { ActionOptions, InputOptions, Tuning } from '../portable/input/actions/options.js';
export type { Seat } from '../portable/input/players/player.js';
export type { Prompt } from '../portable/input/bindings/prompt.js';
export type { RebindOptions } from '../portable/input/bindings/rebinding.js';
export type { InputResponse } from '../portable/input/actions/response.js';
