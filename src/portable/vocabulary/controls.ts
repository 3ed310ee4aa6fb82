export const STANDARD_BUTTONS = [
  'south',
  'east',
  'west',
  'north',
  'leftShoulder',
  'rightShoulder',
  'leftTrigger',
  'rightTrigger',
  'select',
  'start',
  'leftStick',
  'rightStick',
  'dpadUp',
  'dpadDown',
  'dpadLeft',
  'dpadRight',
  'home',
] as const;

/** A pad lists those of them that it has, in this order, from index 17 on. */
export const NAMED_EXTRA_BUTTONS = [
  'touchpad',
  'share',
  'paddle1',
  'paddle2',
  'paddle3',
  'paddle4',
  'misc2',
  'misc3',
  'misc4',
  'misc5',
  'misc6',
] as const;

export const AXES = ['leftX', 'leftY', 'rightX', 'rightY'] as const;

export type StandardButtonName = (typeof STANDARD_BUTTONS)[number];
export type ExtraButtonName = (typeof NAMED_EXTRA_BUTTONS)[number] | `extra${number}`;
export type ButtonName = StandardButtonName | ExtraButtonName;
export type StandardAxisName = (typeof AXES)[number];
export type ExtraAxisName = `extraAxis${number}`;
export type AxisName = StandardAxisName | ExtraAxisName;

/** For each name of an extra control that now has a standard place, that place. */
export type FormerNames = Readonly<Partial<Record<string, ButtonName | AxisName>>>;

/**
 * How we know where an axis rests: it was measured, the model and its driver say so, its usage or evdev code suggests it,
 * or it is guessed from where the axis first stood.
 */
export const REST_SOURCES = ['calibration', 'model', 'code', 'position', 'unknown'] as const;
export type RestSource = (typeof REST_SOURCES)[number];

/** Any other rest gives way to the one that a binding names. */
export const isCertain = (source: RestSource | undefined): boolean => source === 'calibration' || source === 'model';

function indexByName<Name extends string>(names: readonly Name[]): Readonly<Record<Name, number>> {
  return Object.freeze(Object.fromEntries(names.map((name, index) => [name, index])) as Record<Name, number>);
}

/** Indices into `gamepad.buttons`, by physical position. */
export const Button = indexByName(STANDARD_BUTTONS);

/** Indices into `gamepad.axes`. Up and left are negative. */
export const Axis = indexByName<AxisName>(AXES);

/** Chromium's threshold, so that a trigger counts as pressed at the same point as in a browser. */
const PRESS_THRESHOLD = 30 / 255;

export function isPressed(value: number): boolean {
  return value > PRESS_THRESHOLD;
}

/** Most names are turned down before a pattern has to be compiled. */
const isExtra = (name: unknown, pattern: RegExp): boolean =>
  typeof name === 'string' && name.startsWith('extra') && pattern.test(name);

export function isExtraAxisName(name: unknown): name is ExtraAxisName {
  return isExtra(name, /^extraAxis\d{1,3}$/);
}

export function isAxisName(name: unknown): name is AxisName {
  return AXES.includes(name as StandardAxisName) || isExtraAxisName(name);
}

export function isExtraButtonName(name: unknown): name is ExtraButtonName {
  return NAMED_EXTRA_BUTTONS.includes(name as 'share') || isExtra(name, /^extra\d{1,3}$/);
}

export function isButtonName(name: unknown): name is ButtonName {
  return STANDARD_BUTTONS.includes(name as StandardButtonName) || isExtraButtonName(name);
}

/** Libraries read `gamepad.axes` two at a time, so an odd count gets one more, which always reads 0. */
export function inPairs<Item>(axes: Item[], filler: () => Item): Item[] {
  return axes.length % 2 === 0 ? axes : [...axes, filler()];
}

export function unusedAxisName(names: readonly AxisName[]): AxisName {
  let number = 1;
  while (names.includes(`extraAxis${number}`)) number++;
  return `extraAxis${number}`;
}

/** Where a pad's layout comes from. A `virtual` pad was made in code and needs no mapping. */
export const TIERS = ['user', 'sdl', 'positional', 'emulationstation', 'generic', 'virtual'] as const;

export type Tier = (typeof TIERS)[number];
