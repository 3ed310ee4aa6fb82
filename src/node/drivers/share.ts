import type { Warn } from '../../portable/vocabulary/warning.js';
import type { Backend, DriverClient } from './driver.js';

/** A backend that serves several managers at once. After `close()`, a poll does nothing. */
export interface SharedBackend extends Backend {
  /** Offers the devices that it has found so far to a client that has just joined. */
  offerAll(newcomer: DriverClient): void;
}

interface Running {
  readonly backend: SharedBackend;
  readonly clients: Set<DriverClient>;
  readonly stop: () => void;
}

const running = new Map<unknown, Running>();

export function warnAll(clients: ReadonlySet<DriverClient>): Warn {
  return (code, message) => {
    for (const client of clients) client.warn(code, message);
  };
}

/** Joins this thread's one backend for `key`, which runs until its last client leaves or the process ends. */
export function shareBackend(
  key: unknown,
  client: DriverClient,
  start: (clients: ReadonlySet<DriverClient>) => SharedBackend,
): Backend {
  const known = running.get(key);
  known?.backend.poll();
  known?.clients.add(client);
  known?.backend.offerAll(client);
  const { backend, clients, stop } = known ?? launch(key, new Set([client]), start);
  return {
    poll: backend.poll.bind(backend),
    wakeups: () => backend.wakeups(),
    close() {
      clients.delete(client);
      if (clients.size === 0) stop();
    },
  };
}

function launch(
  key: unknown,
  clients: Set<DriverClient>,
  start: (clients: Set<DriverClient>) => SharedBackend,
): Running {
  const backend = start(clients);
  const stop = (): void => {
    if (running.get(key)?.backend !== backend) return;
    running.delete(key);
    process.off('exit', stop);
    backend.close();
  };
  // Ahead of @kmamal/sdl's exit listener, which frees every joystick.
  process.prependListener('exit', stop);
  running.set(key, { backend, clients, stop });
  return running.get(key)!;
}
