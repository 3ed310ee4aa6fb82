import { anObject, aNumber, type Check, checkOptions, invalid, oneOf, satisfying } from '../util/arguments.js';
import { type Force, type ForceType, LONGEST_FORCE, type TriggerEffect, WAVEFORMS } from '../vocabulary/forces.js';

type Fields = Record<string, readonly [check: Check<unknown>, byDefault?: unknown]>;

/** A caller's object, whose `type` says which fields it may have. One with no default is required. */
function withDefaults(shapes: Record<string, Fields>, value: unknown, subject: string): Record<string, unknown> {
  const given = anObject(value, subject);
  const aType = oneOf(Object.keys(shapes));
  const type = aType(given.type, `${subject}.type`);
  const shape = Object.entries(shapes[type]!);
  const anything: Check<unknown> = (it) => it;
  checkOptions(subject, given, Object.fromEntries([['type', anything], ...shape.map(([name]) => [name, anything])]));
  const checked = shape.map(([name, [check, byDefault]]) => [
    name,
    check(given[name] === undefined ? byDefault : given[name], `${subject}.${name}`),
  ]);
  return { type, ...Object.fromEntries(checked) } as Record<string, unknown>;
}

const aFiniteNumber = satisfying<number>('a finite number', Number.isFinite);

/** A game's physics may overshoot, which is no reason to crash it in a bend. */
const clamped =
  (min: number): Check<number> =>
  (value, subject) =>
    Math.max(min, Math.min(1, aFiniteNumber(value, subject)));

const aDuration = aNumber(1, LONGEST_FORCE);
const timed: Fields = { duration: [aDuration], strength: [clamped(0)] };
/** These only answer the hand, so they are safe to leave on. */
const lasting: Fields = {
  ...timed,
  duration: [(value, subject) => (value === Infinity ? value : aDuration(value, subject))],
};
const angle = [aFiniteNumber, 0] as const;

const FORCES: Record<ForceType, Fields> = {
  constant: { ...timed, strength: [clamped(-1)], angle },
  spring: { ...lasting, center: [aNumber(-1, 1), 0] },
  damper: lasting,
  periodic: { ...timed, angle, period: [aDuration, 100], waveform: [oneOf(WAVEFORMS), 'sine'] },
};

export const aForce: Check<Required<Force>> = (value, subject) =>
  withDefaults(FORCES, value, subject) as unknown as Required<Force>;

const aPart = aNumber(0, 1);

const TRIGGER_EFFECTS: Record<TriggerEffect['type'], Fields> = {
  off: {},
  resistance: { start: [aPart, 0], strength: [aPart, 1] },
  weapon: { start: [aPart, 0.3], end: [aPart, 0.8], strength: [aPart, 1] },
  vibration: { start: [aPart, 0], strength: [aPart, 1], frequency: [aNumber(1, 255), 30] },
};

export const aTriggerEffect: Check<Required<TriggerEffect>> = (value, subject) => {
  const effect = withDefaults(TRIGGER_EFFECTS, value, subject) as unknown as Required<TriggerEffect>;
  if (effect.type === 'weapon' && effect.end <= effect.start)
    throw invalid(`${subject}.end`, `more than start, which is ${effect.start}`, effect.end);
  return effect;
};
