import { setImmediate } from 'node:timers';
import { isMainThread } from 'node:worker_threads';
import { IS_NODE } from '../system/load-module.js';
import { loadKoffi } from './koffi.js';

export interface Watch {
  keepAlive(isWanted: boolean): void;
  stop(): void;
}

interface Watched {
  readonly handle: { ref(): void; unref(): void; close(): void };
  /** Whether each keeps the process alive. */
  readonly listeners: Map<() => void, boolean>;
}

/** koffi watches through libuv, which Bun and Deno lack. It takes the process down with a worker that is ended mid-watch. */
export function canWatch(): boolean {
  return IS_NODE && isMainThread;
}

/** libuv takes one watcher for a file descriptor. */
const watched = new Map<number, Watched>();

const nothing = (): void => {};

function start(fd: number): Watched {
  const listeners: Watched['listeners'] = new Map();
  const handle = loadKoffi().node.poll(fd, { readable: true }, () => {
    for (const listener of listeners.keys()) listener();
    // koffi calls outside any of Node's callback scopes, so promises would wait for whatever woke the loop next.
    setImmediate(nothing);
  });
  return { handle, listeners };
}

/** Call before the file descriptor is closed: libuv aborts on one that is closed under it. */
export function stopWatching(fd: number): void {
  const entry = watched.get(fd);
  watched.delete(fd);
  entry?.listeners.clear();
  entry?.handle.close();
}

/** Calls `listener` from the event loop for as long as there is something to read. */
export function watchReadable(fd: number, listener: () => void): Watch {
  if (!watched.has(fd)) watched.set(fd, start(fd));
  const { handle, listeners } = watched.get(fd)!;
  const settle = (): void => ([...listeners.values()].includes(true) ? handle.ref() : handle.unref());
  listeners.set(listener, true);
  return {
    keepAlive(isWanted) {
      if (!listeners.has(listener)) return;
      listeners.set(listener, isWanted);
      settle();
    },
    stop() {
      if (!listeners.delete(listener)) return;
      if (listeners.size > 0) settle();
      else stopWatching(fd);
    },
  };
}
