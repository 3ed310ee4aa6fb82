/** For data from a file or a peer. arguments.ts checks what a program passes. */
import * as v from 'valibot';
import { printable } from './text.js';

export const between = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.minValue(min), v.maxValue(max));

export const integer = (min: number, max: number = Infinity): v.GenericSchema<number> =>
  v.pipe(between(min, max), v.integer());

export const list = <Item>(
  item: v.GenericSchema<unknown, Item>,
  most: number,
): v.GenericSchema<unknown, readonly Item[]> => v.pipe(v.array(item), v.maxLength(most));

/** Drops unknown fields. Throws a TypeError that names the first wrong one. */
export function parse<Value>(schema: v.GenericSchema<unknown, Value>, data: unknown, subject: string): Value {
  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const place = [subject, v.getDotPath(issue) ?? []].flat().join('.');
  throw new TypeError(printable(`${place}: ${issue.message}`.slice(0, 300)));
}

/** Throws unless `file` has this format, in the present version or an earlier one. */
export function versionOf(file: unknown, present: { format: string; version: number }, noun: string): number {
  if (!v.is(v.object({ format: v.literal(present.format) }), file)) throw new Error(`it is not a gamepad-node ${noun}`);
  const { version } = parse(v.object({ version: integer(1) }), file, 'file');
  if (version > present.version) throw new Error(`it has format version ${version}, which needs a newer gamepad-node`);
  return version;
}
