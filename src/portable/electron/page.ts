import { GamepadReceiver } from '../bridge/receiver.js';
import { PAGE_PORT, type PagePort } from './expose.js';

/**
 * In the page: makes `navigator.getGamepads()` show the main process's pads.
 *
 * @example
 * receiveFromMain();
 * console.log(navigator.getGamepads());
 */
export function receiveFromMain(): GamepadReceiver {
  const port = (globalThis as Record<string, unknown>)[PAGE_PORT] as PagePort | undefined;
  if (!port)
    throw new Error(
      'receiveFromMain: the window needs gamepad-node/electron/preload, or a preload that calls exposeGamepads()',
    );
  const receiver = new GamepadReceiver({});
  receiver.attach({ send: (message) => port.send(message), listen: (onMessage) => port.listen(onMessage) });
  return receiver;
}
