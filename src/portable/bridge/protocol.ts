/** The messages between a sharer and a receiver. docs/internals/formats.md describes the exchange. */
import { aBoolean, anInteger, aNumber, aString, fields, isRecord, listOf, oneOf, orNull } from '../checks/arguments.js';
import { aForce, aTriggerEffect } from '../core/force-checks.js';
import { aPadRecord, type PadRecord, tagged } from '../stream/records.js';
import {
  type Force,
  FORCE_TYPES,
  type ForceType,
  type Side as TriggerSide,
  SIDES,
  type TriggerEffect,
} from '../vocabulary/forces.js';
import { type Effect, EFFECT_TYPES, type GamepadHapticsResult } from '../web/gamepad-haptic-actuator.js';

export const PROTOCOL_VERSION = 2;

export const OTHER_VERSION = 'the two sides run different versions of gamepad-node; upgrade both to the same one';

/** Milliseconds between signs of life. */
export const HEARTBEAT_INTERVAL = 100;

export const MAX_RECORDS_IN_A_BATCH = 256;

/** A receiver acknowledges every so many batches, and a sharer runs at most `WINDOW` ahead of that. */
export const ACK_EVERY = 4;
export const WINDOW = 16;

/** A session is one life of a receiver, so that a reloaded page ignores what was meant for the page before it. */
export type ToReceiver =
  | { readonly type: 'offer' }
  | { readonly type: 'welcome' | 'bye'; readonly session: string }
  | { readonly type: 'batch'; readonly session: string; readonly records: readonly PadRecord[] }
  | { readonly type: 'result'; readonly session: string; readonly id: number; readonly result: GamepadHapticsResult };

export type ToSharer =
  | { readonly type: 'hello' | 'ack' | 'bye'; readonly session: string }
  | {
      readonly type: 'led';
      readonly session: string;
      readonly pad: number;
      readonly red: number;
      readonly green: number;
      readonly blue: number;
    }
  | { readonly type: 'player'; readonly session: string; readonly pad: number; readonly player: number | null }
  | { readonly type: 'motion'; readonly session: string; readonly pad: number; readonly isWanted: boolean }
  | {
      readonly type: 'effect';
      readonly session: string;
      readonly id: number;
      readonly pad: number;
      readonly effect: Effect;
    }
  | { readonly type: 'reset'; readonly session: string; readonly pad: number }
  | ({ readonly session: string; readonly pad: number } & (
      | { readonly type: 'trigger'; readonly side: TriggerSide; readonly effect: TriggerEffect }
      | { readonly type: 'force'; readonly force: Force }
      | { readonly type: 'release'; readonly force: ForceType }
    ));

const session = aString;
const id = anInteger(0);
const level = aNumber(0, 1);
const channel = anInteger(0, 255);
const time = aNumber(0, Number.MAX_VALUE);

const CHECKS = {
  receiver: tagged<ToReceiver>({
    offer: fields({}),
    welcome: fields({ session }),
    bye: fields({ session }),
    batch: fields({ session, records: listOf(aPadRecord, MAX_RECORDS_IN_A_BATCH) }),
    result: fields({ session, id, result: oneOf(['complete', 'preempted']) }),
  }),
  sharer: tagged<ToSharer>({
    hello: fields({ session }),
    led: fields({ session, pad: id, red: channel, green: channel, blue: channel }),
    player: fields({ session, pad: id, player: orNull(anInteger(1, 255)) }),
    motion: fields({ session, pad: id, isWanted: aBoolean }),
    trigger: fields({ session, pad: id, side: oneOf(SIDES), effect: aTriggerEffect }),
    force: fields({ session, pad: id, force: aForce }),
    release: fields({ session, pad: id, force: oneOf(FORCE_TYPES) }),
    ack: fields({ session }),
    bye: fields({ session }),
    reset: fields({ session, pad: id }),
    effect: fields({
      session,
      id,
      pad: id,
      effect: fields({
        type: oneOf(EFFECT_TYPES),
        duration: time,
        startDelay: time,
        strongMagnitude: level,
        weakMagnitude: level,
        leftTrigger: level,
        rightTrigger: level,
      }),
    }),
  }),
};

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
  return CHECKS[side](data, 'message') as Messages[To];
}
