import './global-types.js';
import type { GamepadServer as Server } from '../node/remote/server.js';
import { loadWs } from '../node/remote/ws.js';
import type { GamepadReceiver } from '../portable/bridge/receiver.js';
import { type ConnectOptions, connectWith } from '../portable/remote/client.js';
import type { Socket } from '../portable/remote/socket-link.js';

export type { ConnectOptions } from '../portable/remote/client.js';
export type GamepadServer = Server;
export { type GamepadServerEvents, serveGamepads, type ServeOptions } from '../node/remote/server.js';

const MAX_SERVER_MESSAGE_BYTES = 1024 * 1024;

/**
 * Shows the pads of a `serveGamepads`, and reconnects until it is closed. Each failed attempt is a `linkdown`.
 *
 * @example
 * connectGamepads('ws://127.0.0.1:7531/', { token }).on('linkdown', ({ reason }) => console.log(reason));
 */
export function connectGamepads(url: string, options?: ConnectOptions): GamepadReceiver {
  const settings = { maxPayload: MAX_SERVER_MESSAGE_BYTES, perMessageDeflate: false };
  return connectWith(
    (address, protocols) => new (loadWs().WebSocket)(address, protocols, settings) as Socket,
    url,
    options,
  );
}
