import { tryTo } from '../../portable/util/debug.js';
import { HOTPLUG_INTERVAL, type Wakeups } from '../devices/driver.js';
import { canWatch, type Watch, watchReadable } from '../ffi/readable.js';
import { bindAll } from '../ffi/windows-library.js';

let calls: Record<'timeBeginPeriod' | 'timeEndPeriod', (milliseconds: number) => number> | undefined;

/** Windows' timers tick every 15.6 ms unless a process asks for better, which costs power. Calls are counted. */
function setFineTimers(isWanted: boolean): void {
  tryTo('set the resolution of timers', () => {
    calls ??= bindAll('winmm.dll', { timeBeginPeriod: 'uint32', timeEndPeriod: 'uint32' });
    (isWanted ? calls.timeBeginPeriod : calls.timeEndPeriod)(1);
  });
}

const DEFAULT_POLL_INTERVAL = 4;

/** On Windows any shorter interval would be rounded up to ticks of 15.6 ms, which shows. */
const FINE_INTERVAL = 50;

/** For a timer that only keeps the process alive. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Sleeps on the driver's file descriptor where it has one, and runs a timer no faster than the rest needs. */
export class PollSchedule {
  /** For input that shows on no file descriptor. */
  inputInterval = DEFAULT_POLL_INTERVAL;
  readonly #update: () => void;
  readonly #chosenInterval: number | undefined;
  #interval = Infinity;
  #timer: ReturnType<typeof setInterval> | undefined;
  #fd: number | undefined;
  #watch: Watch | undefined;
  #woken: Wakeups['woken'];
  #stopWatchingInput: (() => void) | undefined;

  /** With `chosenInterval`, all input is polled at that rate. */
  constructor(update: () => void, chosenInterval: number | undefined) {
    this.#update = update;
    this.#chosenInterval = chosenInterval;
  }

  stop(): void {
    this.#watchInput(undefined);
    this.#arrange(undefined, Infinity, false);
  }

  follow(wakeups: Wakeups, wantsInput: boolean, keepsAlive: boolean): void {
    const { hotplugFd, inputFd, watchInput, pollMs = Infinity } = wakeups;
    this.#woken = wakeups.woken;
    const cannotWatch = inputFd !== undefined && !canWatch();
    // `watchInput` always keeps the process alive.
    const pollsInput = wakeups.pollsInput || (watchInput !== undefined && !keepsAlive);
    const isPolled = wantsInput && (pollsInput || this.#chosenInterval !== undefined);
    const sleepsOnInput = wantsInput && this.#chosenInterval === undefined;
    this.#watchInput(sleepsOnInput && keepsAlive ? watchInput : undefined);
    const fd = cannotWatch ? undefined : sleepsOnInput ? inputFd : hotplugFd;
    const slowInterval = cannotWatch ? HOTPLUG_INTERVAL : pollMs;
    const interval = isPolled ? (this.#chosenInterval ?? this.inputInterval) : slowInterval;
    this.#arrange(fd, fd === undefined ? Math.min(interval, LONGEST_TIMER) : interval, keepsAlive);
  }

  readonly #wake = (): void => {
    this.#woken?.();
    this.#update();
  };

  #watchInput(watch: Wakeups['watchInput']): void {
    if (!watch) this.#stopWatchingInput?.();
    this.#stopWatchingInput = watch && (this.#stopWatchingInput ?? watch(this.#wake));
  }

  #arrange(fd: number | undefined, interval: number, keepsAlive: boolean): void {
    if (fd !== this.#fd) {
      this.#watch?.stop();
      this.#watch = fd === undefined ? undefined : watchReadable(fd, this.#wake);
      this.#fd = fd;
    }
    if (interval !== this.#interval) {
      const isFine = interval < FINE_INTERVAL;
      if (process.platform === 'win32' && isFine !== this.#interval < FINE_INTERVAL) setFineTimers(isFine);
      clearInterval(this.#timer);
      this.#timer = interval < Infinity ? setInterval(this.#update, interval) : undefined;
      this.#interval = interval;
    }
    this.#watch?.keepAlive(keepsAlive);
    // Under a test runner's DOM, timers are plain numbers.
    if (keepsAlive) this.#timer?.ref?.();
    else this.#timer?.unref?.();
  }
}
