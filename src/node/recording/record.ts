import { aBoolean, anInteger, aString, checkOptions } from '../../portable/checks/arguments.js';
import type { Watcher } from '../../portable/core/watcher.js';
import { hubOf } from '../../portable/globals/installation.js';
import { PadFeed } from '../../portable/stream/feed.js';
import { markReport, type PadRecord } from '../../portable/stream/records.js';
import type { GamepadManager } from '../manager/gamepad-manager.js';
import { LineWriter } from './line-writer.js';
import { RECORDING_HEADER } from './recording-format.js';

export interface RecordOptions {
  /** Only the pad in this slot; by default all. */
  index?: number;
  /** Replaces an existing file once the new recording is whole. Without it, an existing file is an error. */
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
