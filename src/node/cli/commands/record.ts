import { existsSync } from 'node:fs';
import { recordGamepads } from '../../recording/record.js';
import { complain, count } from '../output.js';
import { type DriverOption, interrupted, openManager } from '../pads.js';

export async function record(
  file: string,
  options: DriverOption & { index?: number; force?: boolean; motion?: boolean },
): Promise<void> {
  if (existsSync(file) && !options.force) throw new Error(`${file} already exists. Pass --force to replace it.`);
  const manager = openManager(options).pollEveryMillisecond();
  const recording = recordGamepads(manager, file, {
    index: options.index,
    overwrite: options.force,
    motion: options.motion,
  });
  const stopped = interrupted().then(() => recording.stop());
  complain(`recording to ${file}; Ctrl-C stops`);
  const { events } = await Promise.race([stopped, recording.finished]);
  manager.close();
  complain(`recorded ${count(events, 'event')}`);
}
