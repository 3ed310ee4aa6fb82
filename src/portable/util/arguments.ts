import { quote } from './text.js';

function show(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** `subject` names the function and the argument, as in `describe: index`. */
export function invalid(subject: string, expectation: string, value: unknown): TypeError {
  return new TypeError(`${subject} must be ${expectation}, not ${show(value)}`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Checks one value and returns it typed, or throws a TypeError about `subject`. */
export type Check<Value> = (value: unknown, subject: string) => Value;

export function satisfying<Value>(expectation: string, accepts: (value: unknown) => boolean): Check<Value> {
  return (value, subject) => {
    if (!accepts(value)) throw invalid(subject, expectation, value);
    return value as Value;
  };
}

export const aBoolean = satisfying<boolean>('true or false', (value) => typeof value === 'boolean');
export const aString = satisfying<string>('a string', (value) => typeof value === 'string');
export const anObject = satisfying<Record<string, unknown>>('an object', isRecord);

export function aNumber(min: number, max: number): Check<number> {
  const range = max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`;
  return satisfying(`a number ${range}`, (value) => typeof value === 'number' && value >= min && value <= max);
}

export function anInteger(min: number, max: number = Infinity): Check<number> {
  const range = max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`;
  return satisfying(
    `an integer ${range}`,
    (value) => typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max,
  );
}

export function oneOf<const Value>(choices: readonly Value[]): Check<Value> {
  return satisfying(`one of ${choices.join(', ')}`, (value) => choices.includes(value as Value));
}

export function orNull<Value>(check: Check<Value>): Check<Value | null> {
  return (value, subject) => (value === null ? null : check(value, subject));
}

export function optional<Value>(check: Check<Value>): Check<Value | undefined> {
  return (value, subject) => (value === undefined ? undefined : check(value, subject));
}

export function listOf<Value>(check: Check<Value>, maxLength: number = Infinity): Check<Value[]> {
  return (value, subject) => {
    if (!Array.isArray(value)) throw invalid(subject, 'an array', value);
    if (value.length > maxLength) throw invalid(`${subject}.length`, `at most ${maxLength}`, value.length);
    return Array.from(value, (item, index) => check(item, `${subject}[${index}]`));
  };
}

type Checks = Record<string, Check<unknown>>;
type Checked<Shape extends Checks> = { [Key in keyof Shape]: ReturnType<Shape[Key]> };

/** For data from a file or a peer: every field is required, and unknown ones are dropped. */
export function fields<Shape extends Checks>(shape: Shape): Check<Checked<Shape>> {
  const checks = Object.entries(shape);
  return (value, subject) => {
    const given = anObject(value, subject);
    const result: Record<string, unknown> = {};
    for (const [key, check] of checks) result[key] = check(given[key], `${subject}.${key}`);
    return result as Checked<Shape>;
  };
}

/** For a caller's options: every field may be missing, and an unknown one is an error. */
export function checkOptions<Shape extends Checks>(
  caller: string,
  options: unknown,
  shape: Shape,
): Partial<Checked<Shape>> {
  const result: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(options === undefined ? {} : anObject(options, `${caller}: options`))) {
    if (!Object.hasOwn(shape, key)) {
      throw new TypeError(`${caller}: unknown option ${quote(key)}; the options are ${Object.keys(shape).join(', ')}`);
    }
    if (value !== undefined) result[key] = shape[key]!(value, `${caller}: option ${key}`);
  }
  return result as Partial<Checked<Shape>>;
}

export const anAbortSignal = satisfying<AbortSignal>('an AbortSignal', (value) => value instanceof AbortSignal);
