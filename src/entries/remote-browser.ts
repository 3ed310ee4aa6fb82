/** `gamepad-node/remote` in a browser: the client, on the page's own WebSocket. */
import type { GamepadReceiver } from '../portable/bridge/receiver.js';
import { type ConnectOptions, connectWith } from '../portable/remote/client.js';

export function connectGamepads(url: string, options?: ConnectOptions): GamepadReceiver {
  return connectWith((address, protocols) => new WebSocket(address, protocols), url, options);
}
