import { OTHER_VERSION } from '../bridge/protocol.js';
import { GamepadReceiver, RECEIVE_OPTIONS, type ReceiveOptions } from '../bridge/receiver.js';
import { aString, checkOptions } from '../util/arguments.js';
import { printable } from '../util/text.js';
import { type Socket, SocketLink, SUBPROTOCOL, tokenProtocol } from './socket-link.js';

export interface ConnectOptions extends ReceiveOptions {
  /** By default the URL's `token` parameter. */
  token?: string;
}

/** Leaves room, within the half second that is promised, for timers that run late. */
const PATIENCE = 400;
const HANDSHAKE_TIME_LIMIT = 3000;
const FIRST_RETRY = 100;
const SLOWEST_RETRY = 5000;

/** A link that ends sooner than this is flapping, and the pause before the next try goes on growing. */
const STEADY_TIME = 10_000;

const REFUSALS: Partial<Record<string, string>> = {
  401: 'the server refused the token',
  403: 'the server refused the origin',
  404: 'the server has no pads at that path',
  426: OTHER_VERSION,
  503: 'the server has too many clients',
};

/** Trying again cannot cure any other status, short of a change to the server. */
const PASSING_STATUS = /^(5..|408|429)$/;

function parseAddress(address: string, givenToken: string | undefined): { url: string; token: string } {
  // The address is left out of the message because it may hold the token.
  if (!/^wss?:\/\//i.test(address) || !URL.canParse(address))
    throw new TypeError('connectGamepads: url must be a ws:// or wss:// URL');
  const url = new URL(address);
  const token = givenToken ?? url.searchParams.get('token');
  if (!token) throw new TypeError('connectGamepads: a token is needed, as the option token or as ?token= in the URL');
  url.searchParams.delete('token');
  url.hash = '';
  return { url: url.href, token };
}

export function connectWith(
  open: (url: string, protocols: string[]) => Socket,
  address: string,
  options: unknown,
): GamepadReceiver {
  const { token: givenToken, ...receiveOptions } = checkOptions('connectGamepads', options, {
    ...RECEIVE_OPTIONS,
    token: aString,
  });
  const { url, token } = parseAddress(aString(address, 'connectGamepads: url'), givenToken);
  let delay = FIRST_RETRY;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let hangUp = (): void => {};
  let isClosed = false;
  const warnedOf = new Set<string>();

  const receiver = new GamepadReceiver(receiveOptions, () => {
    isClosed = true;
    clearTimeout(timer);
    hangUp();
  });

  const retry = (): void => {
    if (isClosed) return;
    // The spread keeps many clients from coming back all at once.
    timer = setTimeout(connect, delay * (0.75 + Math.random() / 4));
    delay = Math.min(delay * 2, SLOWEST_RETRY);
  };

  const connect = (): void => {
    const socket = open(url, [SUBPROTOCOL, tokenProtocol(token)]);
    let isPending = true;
    const fail = (reason: string, isLasting: boolean = false): void => {
      if (!isPending) return;
      isPending = false;
      clearTimeout(timer);
      socket.close();
      retry();
      if (isClosed || receiver.emit('linkdown', { reason })) return;
      if (!isLasting || warnedOf.has(reason)) return;
      warnedOf.add(reason);
      receiver.warn(
        'LINK_REFUSED',
        `connectGamepads: no pads will come from ${printable(new URL(url).host)}, because ${reason}.`,
      );
    };
    hangUp = () => fail('the receiver was closed');
    timer = setTimeout(() => fail('the server did not answer'), HANDSHAKE_TIME_LIMIT);
    socket.addEventListener('error', ({ message }) => {
      const [, status] = /response: (\d+)/.exec(message ?? '') ?? [];
      if (!status) return fail(printable(message || 'the connection failed'));
      fail(REFUSALS[status] ?? `the server answered ${status} at that path`, !PASSING_STATUS.test(status));
    });
    socket.addEventListener('open', () => {
      isPending = false;
      clearTimeout(timer);
      const openedAt = performance.now();
      const link: SocketLink = new SocketLink(socket, { side: 'receiver', patience: PATIENCE }, () => {
        if (performance.now() - openedAt > STEADY_TIME || link.wasBlocked) delay = FIRST_RETRY;
        retry();
      });
      hangUp = () => link.close('the client left');
      receiver.attach(link);
    });
  };

  connect();
  return receiver;
}
