import { closeSync, existsSync, openSync, renameSync, writeFileSync } from 'node:fs';
import type { Watcher } from '../../portable/core/hub.js';
import { hubOf } from '../../portable/globals/installation.js';
import { PadFeed } from '../../portable/stream/feed.js';
import { markReport, type PadRecord } from '../../portable/stream/records.js';
import { aBoolean, anInteger, aString, checkOptions } from '../../portable/util/arguments.js';
import { causeOf, hex4, printable } from '../../portable/util/text.js';
import type { GamepadManager } from '../manager/gamepad-manager.js';
import { RECORDING_HEADER } from './recording-format.js';

/** In ASCII, so that a name survives an editor that saves the file in any code page. */
const toJson = (value: object): string =>
  JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${hex4(unit.charCodeAt(0))}`);

/** Writes JSON lines, once for each turn of the event loop. An existing file is replaced only by a finished one. */
class LineWriter {
  /** Rejects if a write fails, after which nothing more is written. */
  readonly ended: Promise<void>;
  readonly #file: string;
  readonly #path: string;
  #descriptor: number | null;
  #unwritten = '';
  #settle!: { resolve(): void; reject(error: Error): void };

  constructor(file: string, overwrite: boolean) {
    const exists = existsSync(file);
    if (exists && !overwrite) throw new Error(`${printable(file)} already exists`);
    this.#file = file;
    this.#path = exists ? `${file}.${process.pid}.part` : file;
    this.#descriptor = openSync(this.#path, 'wx');
    this.ended = new Promise((resolve, reject) => (this.#settle = { resolve, reject }));
  }

  write(line: object): void {
    if (this.#unwritten === '') queueMicrotask(() => this.#flush(false));
    this.#unwritten += `${toJson(line)}\n`;
  }

  /** Synchronous, so that it works as the process exits. */
  end(): void {
    this.#flush(true);
  }

  #flush(isLast: boolean): void {
    const descriptor = this.#descriptor;
    const text = this.#unwritten;
    this.#unwritten = '';
    if (descriptor === null) return;
    try {
      writeFileSync(descriptor, text);
      if (!isLast) return;
      this.#close();
      if (this.#path !== this.#file) renameSync(this.#path, this.#file);
      this.#settle.resolve();
    } catch (error) {
      this.#close();
      this.#settle.reject(new Error(`cannot write ${printable(this.#path)}: ${causeOf(error)}`, { cause: error }));
    }
  }

  #close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = null;
    if (descriptor !== null) closeSync(descriptor);
  }
}

export interface RecordOptions {
  /** Only the pad in this slot; by default all. */
  index?: number;
  /** Replaces an existing file once the new recording, `FILE.PID.part` until then, is whole. Without it, an existing file is an error. */
  overwrite?: boolean;
  /** Also runs the motion sensors and records them, which adds a line for each sample: 250 to 1,000 a second. */
  motion?: boolean;
}

export interface Recording {
  /** Settles when the recording has ended: by `stop()`, by the manager closing, or by a failed write. */
  readonly finished: Promise<{ events: number }>;
  stop(): Promise<{ events: number }>;
}

/** A `deviceId` is a hash of a Bluetooth address, which a search can undo. So a recording numbers its devices instead. */
function createAliases(): (deviceId: string) => string {
  const aliases = new Map<string, string>();
  return (deviceId) => {
    if (!aliases.has(deviceId)) aliases.set(deviceId, `recorded-${aliases.size + 1}`);
    return aliases.get(deviceId)!;
  };
}

function forFile(record: PadRecord, withMotion: boolean, aliasOf: (deviceId: string) => string): object {
  if (!('details' in record)) return record;
  const features = record.features?.filter((feature) => withMotion || feature !== 'motion');
  const own = record.type === 'connect' && { route: [], deviceId: aliasOf(record.deviceId!) };
  const members = record.details.members?.map((member) => ({ ...member, deviceId: aliasOf(member.deviceId) }));
  return { ...record, features, details: { ...record.details, members }, ...own };
}

/**
 * Writes pad input to a file as it happens, so that even a process that is killed leaves a playable recording.
 *
 * @example
 * const recording = recordGamepads(manager, 'play.jsonl');
 * await recording.stop();
 */
export function recordGamepads(manager: GamepadManager, file: string, options?: RecordOptions): Recording {
  const hub = hubOf(manager, 'recordGamepads: manager');
  const {
    index,
    overwrite = false,
    motion = false,
  } = checkOptions('recordGamepads', options, {
    index: anInteger(0),
    overwrite: aBoolean,
    motion: aBoolean,
  });
  const writer = new LineWriter(aString(file, 'recordGamepads: file'), overwrite);
  const startedAt = performance.now();
  const aliasOf = createAliases();
  let events = 0;

  const elapsed = (): number => Math.round((performance.now() - startedAt) * 10) / 10;
  const finish = (): void => {
    writer.write({ time: elapsed(), type: 'end' });
    writer.end();
  };

  writer.write(RECORDING_HEADER);
  const feed = new PadFeed(hub, {
    accepts: (pad) => index === undefined || pad.index === index,
    sensesAll: motion,
    write(records) {
      events += records.length;
      const time = elapsed();
      for (const record of markReport(records)) writer.write({ time, ...forFile(record, motion, aliasOf) });
    },
  });
  const closing: Watcher = { demand: 'nothing', keepsAlive: false, closed: finish };
  hub.watch(closing);
  process.on('exit', finish);

  const finished = writer.ended
    .then(() => ({ events }))
    .finally(() => {
      feed.stop();
      hub.unwatch(closing);
      process.off('exit', finish);
    });
  return {
    finished,
    stop() {
      hub.poll();
      finish();
      return finished;
    },
  };
}
