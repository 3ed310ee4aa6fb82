/** The messages between a sharer and a receiver. docs/internals/formats.md describes the exchange. */
import * as v from 'valibot';
import { aForce, aTriggerEffect } from '../outputs/force-checks.js';
import { PadRecord } from '../stream/records.js';
import { type Check, isRecord } from '../util/arguments.js';
import { between, integer, list, parse } from '../util/schemas.js';
import { FORCE_TYPES, SIDES } from '../vocabulary/forces.js';
import { EFFECT_TYPES } from '../web/gamepad-haptic-actuator.js';

export const PROTOCOL_VERSION = 2;

export const OTHER_VERSION = 'the two sides run different versions of gamepad-node; upgrade both to the same one';

/** Milliseconds between signs of life. */
export const HEARTBEAT_INTERVAL = 100;

export const MAX_RECORDS_IN_A_BATCH = 256;

/** A receiver acknowledges every so many batches, and a sharer runs at most `WINDOW` ahead of that. */
export const ACK_EVERY = 4;
export const WINDOW = 16;

/** A session is one life of a receiver, so that a reloaded page ignores what was meant for the page before it. */
const session = v.string();
const id = integer(0);
const forPad = { session, pad: id };
const [level, color, time] = [between(0, 1), integer(0, 255), between(0, Number.MAX_VALUE)];
const levels = { strongMagnitude: level, weakMagnitude: level, leftTrigger: level, rightTrigger: level };
const effect = v.object({ type: v.picklist(EFFECT_TYPES), duration: time, startDelay: time, ...levels });

/** The same check as for a program's own call. */
const checkedBy = <Value>(check: Check<Value>, subject: string): v.GenericSchema<unknown, Value> =>
  v.pipe(
    v.unknown(),
    v.transform((value) => check(value, subject)),
  );

/** JSON has null for `Infinity`. */
const aSentForce: typeof aForce = (value, subject) =>
  aForce(isRecord(value) && value.duration === null ? { ...value, duration: Infinity } : value, subject);

const ToReceiver = v.variant('type', [
  v.object({ type: v.literal('batch'), session, records: list(PadRecord, MAX_RECORDS_IN_A_BATCH) }),
  v.object({ type: v.literal('result'), session, id, result: v.picklist(['complete', 'preempted']) }),
  v.object({ type: v.picklist(['welcome', 'bye']), session }),
  v.object({ type: v.literal('offer') }),
]);

const ToSharer = v.variant('type', [
  v.object({ type: v.picklist(['ack', 'hello', 'bye']), session }),
  v.object({ type: v.literal('effect'), ...forPad, id, effect }),
  v.object({ type: v.literal('force'), ...forPad, force: checkedBy(aSentForce, 'message.force') }),
  v.object({ type: v.literal('release'), ...forPad, channel: v.picklist(['motors', ...FORCE_TYPES]) }),
  v.object({
    type: v.literal('trigger'),
    ...forPad,
    side: v.picklist(SIDES),
    effect: checkedBy(aTriggerEffect, 'message.effect'),
  }),
  v.object({ type: v.literal('led'), ...forPad, red: color, green: color, blue: color }),
  v.object({ type: v.literal('player'), ...forPad, player: v.nullable(integer(1, 255)) }),
  v.object({ type: v.literal('motion'), ...forPad, isWanted: v.boolean() }),
]);

export type ToReceiver = v.InferOutput<typeof ToReceiver>;
export type ToSharer = v.InferOutput<typeof ToSharer>;

interface Messages {
  receiver: ToReceiver;
  sharer: ToSharer;
}

export type Side = keyof Messages;

export function encodeMessage<To extends Side>(to: To, message: Messages[To]): object {
  return { gamepadNode: PROTOCOL_VERSION, to, ...message };
}

/** A port may carry the program's own messages too, and ours in both directions. */
export function isAddressedTo(side: Side, data: unknown): data is Record<string, unknown> {
  return isRecord(data) && 'gamepadNode' in data && data.to === side;
}

/** Throws with the cause if the message is malformed or of another version. */
export function parseMessage<To extends Side>(side: To, data: Record<string, unknown>): Messages[To] {
  if (data.gamepadNode !== PROTOCOL_VERSION) throw new Error(OTHER_VERSION);
  return parse<unknown>(side === 'sharer' ? ToSharer : ToReceiver, data, 'message') as Messages[To];
}
