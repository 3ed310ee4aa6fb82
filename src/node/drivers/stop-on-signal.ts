/** Ctrl-Break is SIGBREAK. */
const SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];
if (process.platform === 'win32') SIGNALS.push('SIGBREAK');

const stoppers = new Set<() => void>();
let listening = false;

function listen(wanted: boolean): void {
  if (wanted === listening) return;
  listening = wanted;
  for (const signal of SIGNALS) {
    if (wanted) process.prependListener(signal, onSignal);
    else process.off(signal, onSignal);
  }
}

function onSignal(signal: NodeJS.Signals): void {
  // While still listening: npm passes Ctrl-C on to its child, which so gets it twice.
  for (const stop of stoppers) stop();
  // Lets handlers that act only when they are the last one do so.
  listen(false);
  if (process.listenerCount(signal) > 0) return;
  // Windows can raise neither SIGHUP nor SIGBREAK.
  process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal);
}

/**
 * Runs `stop` before a signal ends the process, until the returned function is called. Guard from before a motor starts,
 * and only while it runs: a process with a signal listener ignores Ctrl-C for as long as its event loop is blocked.
 */
export function stopOnSignal(stop: () => void): () => void {
  stoppers.add(stop);
  listen(true);
  return () => {
    stoppers.delete(stop);
    // Not at once, or a signal that is already waiting for the event loop would be dropped.
    setTimeout(() => listen(stoppers.size > 0), 1).unref();
  };
}
