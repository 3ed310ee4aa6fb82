import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, STATUS_CODES } from 'node:http';
import type { Server as HttpsServer } from 'node:https';
import { Server as NetServer } from 'node:net';
import type { Duplex } from 'node:stream';
import { SHARE_OPTIONS, type ShareOptions, Sharer, warnOfOtherVersion } from '../../portable/bridge/sharer.js';
import type { Hub, Watcher } from '../../portable/core/hub.js';
import { hubOf } from '../../portable/globals/installation.js';
import { type Socket, SocketLink, SUBPROTOCOL, tokenProtocol } from '../../portable/remote/socket-link.js';
import { anInteger, checkOptions, listOf, satisfying } from '../../portable/util/arguments.js';
import { debug, debugFailure } from '../../portable/util/debug.js';
import { SafeEmitter } from '../../portable/util/safe-emitter.js';
import type { GamepadManager } from '../manager/gamepad-manager.js';
import { loadWs } from './ws.js';

export const MAX_CLIENTS = 64;
const MAX_MESSAGE_BYTES = 4096;
const MAX_MESSAGES_A_SECOND = 1000;

/** Equal lengths, so that the comparison's time tells nothing of the token's either. */
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The HTTP status to refuse a request with, or null to let it in. */
export function refusalOf({ headers }: IncomingMessage, token: string, origins: readonly string[]): number | null {
  // Only browsers send an origin, and any page that the user visits can try a loopback address.
  if (headers.origin !== undefined && !origins.includes(headers.origin)) return 403;
  const protocols = (headers['sec-websocket-protocol'] ?? '').split(',').map((protocol) => protocol.trim());
  const offered = protocols.find((protocol) => protocol.startsWith('token.')) ?? '';
  if (!timingSafeEqual(digest(offered), digest(tokenProtocol(token)))) return 401;
  return protocols.includes(SUBPROTOCOL) ? null : 426;
}

/** Returns a function that counts one message and says whether it is within the rate. */
function createRateLimit(): () => boolean {
  let allowance = MAX_MESSAGES_A_SECOND;
  let countedAt = performance.now();
  return () => {
    const now = performance.now();
    allowance = Math.min(MAX_MESSAGES_A_SECOND, allowance + ((now - countedAt) / 1000) * MAX_MESSAGES_A_SECOND) - 1;
    countedAt = now;
    return allowance >= 0;
  };
}

const DEFAULT_PORT = 7531;

/** Longer than a client's, since browsers slow the timers of a page in the background to one a second. */
const PATIENCE = 2500;

export interface ServeOptions extends ShareOptions {
  /** By default 127.0.0.1. */
  host?: string;
  /** By default 7531; 0 picks a free one. */
  port?: number;
  /** Your own server to attach to, in place of `host` and `port`. */
  server?: Server | HttpsServer;
  /** By default `/`. */
  path?: string;
  /** At least 8 characters. By default a random one. */
  token?: string;
  /** The origins of the web pages that may connect, such as `https://example.com`. By default none. */
  origins?: readonly string[];
}

export interface GamepadServerEvents {
  join: [client: { readonly address: string }];
  leave: [client: { readonly address: string; readonly reason: string }];
}

const text = (expectation: string, pattern: RegExp): ReturnType<typeof satisfying<string>> =>
  satisfying(expectation, (value) => typeof value === 'string' && pattern.test(value));

const OPTIONS = {
  host: text('a host name or address', /./),
  port: anInteger(0, 65535),
  server: satisfying<Server | HttpsServer>('an HTTP or HTTPS server', (value) => value instanceof NetServer),
  path: text('a path that starts with /', /^\/[^?#]*$/),
  // Not through `invalid`, which would print it.
  token(value: unknown, subject: string): string {
    if (typeof value === 'string' && value.length >= 8 && value.length <= 256) return value;
    throw new TypeError(`${subject} must be a string of 8 to 256 characters`);
  },
  origins: listOf(text('an origin such as "https://example.com", with no path', /^[a-z][\w+.-]*:\/\/[^/]*$/)),
  ...SHARE_OPTIONS,
};

export class GamepadServer extends SafeEmitter<GamepadServerEvents> {
  readonly #hub: Hub;
  readonly #http: Server | HttpsServer;
  readonly #options: ServeOptions;
  readonly #token: string;
  /** A client that is refused tries again and again. */
  #hasWarnedOfVersion = false;
  readonly #links = new Set<SocketLink>();
  readonly #closing: Watcher = { demand: 'nothing', keepsAlive: false, closed: () => void this.close() };
  readonly #sockets = new (loadWs().WebSocketServer)({
    noServer: true,
    maxPayload: MAX_MESSAGE_BYTES,
    autoPong: false,
    handleProtocols: () => SUBPROTOCOL,
  });

  /** @internal */
  constructor(hub: Hub, http: Server | HttpsServer, options: ServeOptions) {
    super(['join', 'leave']);
    this.#hub = hub;
    this.#http = http;
    this.#options = options;
    this.#token = options.token ?? randomBytes(18).toString('base64url');
    http.on('upgrade', this.#upgrade);
    hub.watch(this.#closing);
  }

  get token(): string {
    return this.#token;
  }

  /** Without the token. Null while your own server is not listening on a port. */
  get url(): string | null {
    const bound = this.#http.address();
    if (!bound || typeof bound === 'string') return null;
    const host = bound.family === 'IPv6' ? `[${bound.address}]` : bound.address;
    return `${'addContext' in this.#http ? 'wss' : 'ws'}://${host}:${bound.port}${this.#options.path ?? '/'}`;
  }

  /** Drops every client. Your own server stays open. */
  async close(): Promise<void> {
    this.#hub.unwatch(this.#closing);
    this.#http.off('upgrade', this.#upgrade);
    for (const link of this.#links) link.close('the server was closed');
    if (this.#options.server || !this.#http.listening) return;
    const closed = new Promise((resolve) => this.#http.close(resolve));
    this.#http.closeAllConnections();
    await closed;
  }

  [Symbol.dispose](): void {
    void this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  readonly #upgrade = (request: IncomingMessage, stream: Duplex, head: Buffer): void => {
    const { path = '/', origins = [], devices, forces } = this.#options;
    const isOurs = request.url?.split('?')[0] === path;
    if (!isOurs && this.#http.listenerCount('upgrade') > 1) return;
    const status = isOurs
      ? (refusalOf(request, this.#token, origins) ?? (this.#links.size >= MAX_CLIENTS ? 503 : null))
      : 404;
    if (status !== null) {
      debug(`refused a client with status ${status}`);
      if (status === 426 && !this.#hasWarnedOfVersion) warnOfOtherVersion(this.#hub);
      this.#hasWarnedOfVersion ||= status === 426;
      stream.on('error', (error) => debugFailure('answer that client', error));
      stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => stream.destroy());
      return;
    }

    this.#sockets.handleUpgrade(request, stream, head, (socket) => {
      const address = request.socket.remoteAddress ?? 'unknown';
      const admit = createRateLimit();
      const link = new SocketLink(socket as Socket, { side: 'sharer', patience: PATIENCE, admit }, (reason) => {
        this.#links.delete(link);
        this.emit('leave', { address, reason });
      });
      socket.on('ping', (data) => (admit() ? socket.pong(data) : link.refuse('too many messages')));
      this.#links.add(link);
      new Sharer(this.#hub, link, { devices, forces });
      this.emit('join', { address });
    });
  };
}

/**
 * Shares a manager's pads over WebSocket with every client that has the token.
 *
 * @example
 * const { url, token } = await serveGamepads(new GamepadManager());
 */
export async function serveGamepads(manager: GamepadManager, options?: ServeOptions): Promise<GamepadServer> {
  const hub = hubOf(manager, 'serveGamepads: manager');
  const checked = checkOptions('serveGamepads', options, OPTIONS);
  const { server, host, port } = checked;
  if (server && (host ?? port) !== undefined)
    throw new TypeError('serveGamepads: option server rules out host and port');
  const http =
    server ??
    createServer((_request, response) => response.writeHead(426).end('This address serves gamepads over WebSocket.\n'));
  if (!server) await once(http.listen(port ?? DEFAULT_PORT, host ?? '127.0.0.1'), 'listening');
  return new GamepadServer(hub, http, checked);
}
