/** The one place that sees to it that motors and triggers stop: when their device closes, and before a signal ends the process. */
import type { OutputScheduler } from '../../portable/outputs/scheduler.js';
import { debugFailure } from '../../portable/util/debug.js';
import { quote } from '../../portable/util/text.js';
import type { Warn } from '../../portable/vocabulary/warning.js';

/** Ctrl-Break is SIGBREAK. */
const SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];
SIGNALS.push(process.platform === 'win32' ? 'SIGBREAK' : 'SIGQUIT');

/** Something outside this thread that turns a device's outputs off if the thread ends, however it does, while it is armed. */
export interface Guardian {
  /** Returns false if it cannot. It may be called again, to see whether the guardian is still there and replace it if not. */
  arm(user: object): boolean;
  disarm(user: object): void;
  close(): void;
}

/** Milliseconds between two looks at the guardians, in a loop that polls and lets no event tell of one's death. */
const GUARDIAN_INTERVAL = 250;

/** Milliseconds for which signal listeners outlast the last output in such a loop. Otherwise a timer removes them. */
const LISTENERS_LINGER = 50;

/** Whether a guardian is armed for each. */
const guarded = new Map<StopOnExit, boolean>();
const heard = new Set<NodeJS.Signals>();
let nextReview = Infinity;

/** A process with a signal listener ignores Ctrl-C while its event loop is blocked, so we listen only for outputs that have no guardian, or where the program listens anyway. */
function listen(isWanted: boolean): void {
  const isNeeded = [...guarded.values()].includes(false);
  for (const signal of SIGNALS) {
    const isHandled = process.listenerCount(signal) > Number(heard.has(signal));
    if (!isWanted || !(isNeeded || isHandled)) {
      if (heard.delete(signal)) process.off(signal, onSignal);
    } else if (!heard.has(signal)) {
      heard.add(signal);
      process.prependListener(signal, onSignal);
    }
  }
}

/** Replaces guardians that have died, and listens for signals only as far as that is still needed. */
export function reviewGuards(): void {
  for (const outputs of guarded.keys()) guarded.set(outputs, outputs.guardian?.arm(outputs) ?? false);
  listen(guarded.size > 0);
  nextReview = guarded.size > 0 ? performance.now() + GUARDIAN_INTERVAL : Infinity;
}

/** For every poll. It does what timers and events would, for a loop that never yields. */
export function tendOutputs(): void {
  if (nextReview === Infinity) return;
  for (const outputs of guarded.keys()) outputs.flush();
  if (performance.now() >= nextReview) reviewGuards();
}

function onSignal(signal: NodeJS.Signals): void {
  // We must still be listening here, because npm passes Ctrl-C on to its child, which so gets it twice.
  for (const outputs of guarded.keys()) outputs.stopNow();
  // Handlers such as signal-exit's act only when no other listener is left.
  listen(false);
  if (process.listenerCount(signal) > 0) return;
  // Windows can raise neither SIGHUP nor SIGBREAK.
  process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal);
}

/** Motors or triggers that the system would leave running after the process has gone. The kernel stops evdev's by itself. */
export class StopOnExit {
  guardian: Guardian | undefined;
  protected readonly scheduler: OutputScheduler;
  protected isClosed = false;

  constructor(scheduler: OutputScheduler) {
    this.scheduler = scheduler;
  }

  /** Turns everything off. It blocks until the device has been told, since the event loop may never turn again. */
  stopNow(): void {
    this.scheduler.stopAll();
  }

  /** Ends an effect whose time is up, and sends what is due. */
  flush(): void {
    this.scheduler.endOverdue();
  }

  close(isGone: boolean): void {
    if (!isGone) this.stopNow();
    this.isClosed = true;
    this.unguard();
    this.guardian?.close();
  }

  protected get isGuarded(): boolean {
    return guarded.has(this);
  }

  /** Call this before anything starts. */
  protected guard(): void {
    if (guarded.has(this)) return;
    guarded.set(this, false);
    reviewGuards();
  }

  /** Call this as soon as all has stopped. */
  protected unguard(): void {
    if (!guarded.delete(this)) return;
    this.guardian?.disarm(this);
    // The listeners stay a moment longer, or a signal that is already waiting for the event loop would be dropped.
    if (heard.size === 0) return;
    nextReview = performance.now() + LISTENERS_LINGER;
    setTimeout(reviewGuards, 1).unref();
  }
}

export type Refused = (cause: string) => void;

/** Warns of a device's first refusal only, since a game may ask again in every frame. */
export function warnOfFirstRefusal(name: string, warn: Warn, fix?: string): Refused {
  let hasWarned = false;
  return (cause) => {
    if (hasWarned) debugFailure(`rumble ${quote(name)}`, cause);
    else warn('RUMBLE_FAILED', `${quote(name)} refused to rumble: ${cause}.${fix ? ` ${fix}` : ''}`);
    hasWarned = true;
  };
}
