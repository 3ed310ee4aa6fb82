import { invalid, isRecord } from '../util/arguments.js';
import { debugFailure } from '../util/debug.js';

/** An ordered channel to the other side. */
export interface Link {
  /** Never throws. */
  send(message: object): void;
  /** Returns a function that stops listening. */
  listen(onMessage: (data: unknown) => void, onEnd: (reason: string) => void, onHeartbeat?: () => void): () => void;
  /** The other side broke the protocol. A link that can be closed closes. */
  refuse?(reason: string): void;
  /** Of a link with heartbeats: the other side has not been heard of for too long. */
  readonly isStale?: boolean;
  /** This side's own event loop has just been blocked for so long that the other side may have given up on it. */
  readonly wasBlocked?: boolean;
}

/**
 * A `MessagePort`, `Worker`, `BroadcastChannel` or worker scope of Node or of a browser, Electron's `MessagePortMain`,
 * or either end of `child_process.fork()`.
 */
export type BridgePort = { postMessage(message: never): unknown } | { send?(message: never): unknown; on: unknown };

type Listener = (value: unknown) => void;

type AnyPort = Partial<
  Record<'postMessage' | 'send', (message: object, callback?: (error: unknown) => unknown) => unknown> &
    Record<'on' | 'off' | 'addEventListener' | 'removeEventListener', (type: string, listener: Listener) => unknown> & {
      start(): void;
    }
>;

const END_EVENTS = ['close', 'exit', 'disconnect'];

export function linkOf(given: BridgePort, subject: string): Link {
  const port = (given ?? {}) as AnyPort;
  const [add, remove] = port.on ? (['on', 'off'] as const) : (['addEventListener', 'removeEventListener'] as const);
  if (typeof (port.postMessage ?? port.send) !== 'function' || typeof port[add] !== 'function')
    throw invalid(subject, 'a message port', given);

  return {
    send(message) {
      try {
        if (port.postMessage) port.postMessage(message);
        // With a callback, a child process's closed channel does not raise an "error" event.
        else port.send!(message, (error) => error && debugFailure('send to a process', error));
      } catch (error) {
        // The port has closed, which its own event will say.
        debugFailure('send to a port', error);
      }
    },
    listen(onMessage, onEnd) {
      // Some ports pass the message, and others an event that holds it.
      const receive: Listener = (value) => onMessage(isRecord(value) && !('gamepadNode' in value) ? value.data : value);
      const end: Listener = () => onEnd('the port was closed');
      const listeners: [string, Listener][] = [
        ['message', receive],
        ...END_EVENTS.map((type): [string, Listener] => [type, end]),
      ];
      for (const [type, listener] of listeners) port[add]!(type, listener);
      port.start?.();
      return () => listeners.forEach(([type, listener]) => port[remove]?.(type, listener));
    },
  };
}
