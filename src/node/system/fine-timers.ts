import { tryTo } from '../../portable/checks/debug.js';
import { bindAll } from './windows-library.js';

let calls: Record<'timeBeginPeriod' | 'timeEndPeriod', (milliseconds: number) => number> | undefined;

/** Windows' timers tick every 15.6 ms unless a process asks for better, which costs power. Calls are counted. */
export function setFineTimers(isWanted: boolean): void {
  tryTo('set the resolution of timers', () => {
    calls ??= bindAll('winmm.dll', { timeBeginPeriod: 'uint32', timeEndPeriod: 'uint32' });
    (isWanted ? calls.timeBeginPeriod : calls.timeEndPeriod)(1);
  });
}
