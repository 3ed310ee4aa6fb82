import { createReadStream } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { hubOf } from '../../portable/globals/installation.js';
import { type MirroredParts, PadMirror } from '../../portable/stream/mirror.js';
import { type ConnectRecord, PadRecord } from '../../portable/stream/records.js';
import { anAbortSignal, anObject, aNumber, aString, checkOptions } from '../../portable/util/arguments.js';
import { debugFailure } from '../../portable/util/debug.js';
import { parse, versionOf } from '../../portable/util/schemas.js';
import { causeOf, printable } from '../../portable/util/text.js';
import { MotionFeed } from '../../portable/vocabulary/motion.js';
import { decoderFor } from '../files/decode.js';
import type { GamepadManager } from '../manager/gamepad-manager.js';
import { RECORDING_HEADER, upgradeRecord } from './recording-format.js';

const MAX_LINE_LENGTH = 1024 * 1024;

/** Streams the lines that are not blank, from a file in UTF-8, UTF-16 or Windows-1252. */
async function* readLines(file: string): AsyncGenerator<{ number: number; text: string }> {
  let decode: ((chunk: Buffer) => string) | undefined;
  let rest = '';
  let number = 0;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    decode ??= decoderFor(chunk);
    // A carriage return at the very end may be half of a pair.
    const lines = (rest + decode(chunk)).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop()!;
    for (const text of lines) {
      number++;
      if (text.trim() !== '') yield { number, text };
    }
    if (rest.length > MAX_LINE_LENGTH) throw new Error('a line is longer than 1 MB');
  }
  if (rest.trim() !== '') yield { number: number + 1, text: rest };
}

export interface ReplayOptions {
  /** By default the pads join the installed manager. */
  manager?: GamepadManager;
  /** 2 plays twice as fast; `Infinity` does not wait at all. */
  speed?: number;
  signal?: AbortSignal;
}

export interface ReplayResult {
  readonly events: number;
  /** The file stops before its last line: it was played up to the cut. */
  readonly cutOff: boolean;
}

const OPTIONS = {
  manager: hubOf,
  speed: aNumber(0.01, Infinity),
  signal: anAbortSignal,
};

const aTime = aNumber(0, Number.MAX_SAFE_INTEGER);
const LONGEST_TIMER = 2 ** 31 - 1;

/** A game sees the same actuator and lights as when the recording was made, though nothing shakes or shines. */
function silentParts(record: ConnectRecord): MirroredParts {
  const { effects } = record;
  const hardware = {
    setLed() {},
    setPlayer() {},
    setTrigger() {},
    motion: new MotionFeed(),
    forces: { types: record.forces, set: () => true },
  };
  const motors = {
    hasMain: effects.includes('dual-rumble'),
    hasTriggers: effects.includes('trigger-rumble'),
    set: () => true,
  };
  return { motors, hardware };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch (error) {
    debugFailure('parse a line of a recording', error);
    return undefined;
  }
}

/**
 * Plays a recording with its timing. Its pads disconnect at the end. Rejects, naming the line, if the file is damaged.
 *
 * @example
 * const { events } = await replayGamepads('play.jsonl', { speed: 2 });
 */
export async function replayGamepads(file: string, options?: ReplayOptions): Promise<ReplayResult> {
  aString(file, 'replayGamepads: file');
  const { manager: hub, speed = 1, signal } = checkOptions('replayGamepads', options, OPTIONS);
  const mirror: PadMirror = new PadMirror(hub, (record) => mirror.create(record, silentParts(record)));
  let startedAt: number | undefined;
  let events = 0;
  let lineNumber = 0;
  let isLineBroken = false;
  let hasEnded = false;

  try {
    for await (const { number, text } of readLines(file)) {
      signal?.throwIfAborted();
      // Only the last line may be broken, by a cut.
      if (isLineBroken) throw new Error('the line is not JSON');
      lineNumber = number;
      if (hasEnded) throw new Error('the file goes on after the end of the recording');
      const line = parseJson(text);
      if (startedAt === undefined) {
        versionOf(line, RECORDING_HEADER, 'recording');
        startedAt = performance.now();
        continue;
      }
      isLineBroken = line === undefined;
      if (isLineBroken) continue;

      const record = upgradeRecord(anObject(line, 'the line'));
      const { time, type } = record;
      const dueAt = startedAt + aTime(time, 'time') / speed;
      for (let left; (left = dueAt - performance.now()) > 0;)
        await sleep(Math.min(left, LONGEST_TIMER), undefined, { signal });
      hasEnded = type === 'end';
      if (hasEnded) continue;
      mirror.apply(parse(PadRecord, record, 'record'), time as number, speed === Infinity ? 0 : dueAt);
      events++;
    }
    if (startedAt === undefined) throw new Error('it is empty');
    return { events, cutOff: !hasEnded };
  } catch (error) {
    signal?.throwIfAborted();
    throw new Error(`${printable(file)}${lineNumber > 0 ? `:${lineNumber}` : ''}: ${causeOf(error)}`, { cause: error });
  } finally {
    for (const { device } of mirror.abandon()) device.unplug();
  }
}
