import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { SUBPROTOCOL, tokenProtocol } from '../../portable/remote/socket-link.js';

export const MAX_CLIENTS = 64;
export const MAX_MESSAGE_BYTES = 4096;
export const MAX_MESSAGES_A_SECOND = 1000;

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
export function createRateLimit(): () => boolean {
  let allowance = MAX_MESSAGES_A_SECOND;
  let countedAt = performance.now();
  return () => {
    const now = performance.now();
    allowance = Math.min(MAX_MESSAGES_A_SECOND, allowance + ((now - countedAt) / 1000) * MAX_MESSAGES_A_SECOND) - 1;
    countedAt = now;
    return allowance >= 0;
  };
}
