import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { createServer as createTcpServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectGamepads, serveGamepads } from 'gamepad-node/remote';
import { createVirtualGamepad } from 'gamepad-node/virtual';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { scratchFolder } from '../../support/environment.js';
import { activeControls, openManager } from '../../support/managers.js';
import { runProgram, startProgram } from '../../support/processes.js';

const token = 'a token, for tests';
const PROTOCOLS = ['gamepad-node.v2', `token.${Buffer.from(token).toString('hex')}`];

async function serve(options = { port: 0 }) {
  const manager = openManager({ driver: 'none' });
  const pad = createVirtualGamepad({ manager });
  return { pad, server: await serveGamepads(manager, { token, ...options }) };
}

function connect(url, options = { token }) {
  const manager = openManager({ driver: 'none' });
  const receiver = connectGamepads(url, { manager, ...options });
  onTestFinished(() => receiver.close());
  const reasons = [];
  receiver.on('linkdown', ({ reason }) => reasons.push(reason));
  return { manager, receiver, reasons, seen: () => (manager.getGamepads()[0] ? activeControls(manager) : null) };
}

function startServerProcess(port) {
  const program = startProgram(`const { serveGamepads } = await import('gamepad-node/remote');
    attachPad().axis(0, 32767);
    print((await serveGamepads(new lib.GamepadManager(), { port: ${port}, token: ${JSON.stringify(token)} })).url);`);
  onTestFinished(() => program.child.kill('SIGKILL'));
  return program;
}

it('lets go of a held stick when the server stalls or is killed, and takes it up again', async () => {
  const server = startServerProcess(0);
  const url = JSON.parse((await once(server.child.stdout, 'data'))[0]);
  const { seen, reasons } = connect(url);
  await expect.poll(seen).toEqual({ leftX: 1 });

  server.child.kill('SIGSTOP');
  await expect.poll(seen).toBeNull();
  expect(reasons).toContain('the other side went silent');
  server.child.kill('SIGCONT');
  await expect.poll(seen).toEqual({ leftX: 1 });

  server.child.kill('SIGKILL');
  await expect.poll(seen).toBeNull();
  await server.ended;
  startServerProcess(new URL(url).port);
  await expect.poll(seen, { timeout: 15_000 }).toEqual({ leftX: 1 });
});

it('takes silence for a dead link within 500 ms of its own clock', async () => {
  const server = startServerProcess(0);
  const url = JSON.parse((await once(server.child.stdout, 'data'))[0]);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => vi.useRealTimers());
  const { manager, seen } = connect(url);
  await once(manager, 'gamepadconnected');
  // No message can be read while the clock is wound on.
  vi.advanceTimersByTime(350);
  expect(seen()).toEqual({ leftX: 1 });
  vi.advanceTimersByTime(100);
  expect(seen()).toBeNull();
});

it('does not take its own blocked event loop for silence', async () => {
  const server = startServerProcess(0);
  const { seen, reasons } = connect(JSON.parse((await once(server.child.stdout, 'data'))[0]));
  await expect.poll(seen).toEqual({ leftX: 1 });
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700);
  await sleep(50);
  expect(reasons).toEqual([]);
});

it('stops the motor of a client that stalls', async () => {
  const { pad, server } = await serve();
  const motors = [];
  pad.on('rumble', ({ strongMagnitude }) => motors.push(strongMagnitude));
  const client =
    startProgram(`(await import('gamepad-node/remote')).connectGamepads('${server.url}', { token: ${JSON.stringify(token)} })
    .on('gamepadconnected', ({ gamepad }) => gamepad.vibrationActuator.pulse(1, 600000));`);
  onTestFinished(() => client.child.kill('SIGKILL'));
  await expect.poll(() => motors).toEqual([1]);
  client.child.kill('SIGSTOP');
  await expect.poll(() => motors).toEqual([1, 0]);
});

it('waits longer before each retry', async () => {
  const times = [];
  const server = createTcpServer((socket) => times.push(performance.now()) && socket.destroy());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  connect(`ws://127.0.0.1:${server.address().port}`);
  await expect.poll(() => times.length).toBeGreaterThan(4);
  [70, 145, 295, 595].forEach((least, at) => expect(times[at + 1] - times[at]).toBeGreaterThan(least));
});

describe('the server', () => {
  const handshake = (url, protocols, options) =>
    new Promise((resolve) => {
      const socket = new WebSocket(url, protocols, options).on('error', ({ message }) => resolve(message.slice(-3)));
      socket.on('open', () => resolve(socket.close() ?? 'open'));
    });

  it('binds to loopback and makes a token if it has none', async () => {
    const [{ server }, other] = [
      await serve({ port: 0, token: undefined }),
      await serve({ port: 0, token: undefined }),
    ];
    expect(server.url).toMatch(/^ws:\/\/127\.0\.0\.1:\d+\/$/);
    expect([server.token.length, server.token === other.server.token]).toEqual([24, false]);
    await expect.poll(connect(`${server.url}?token=${server.token}`, {}).seen).toEqual({});
    await expect(serve({ token: 'secret' })).rejects.toThrow(
      /^serveGamepads: option token must be a string of 8 to 256 characters$/,
    );
  });

  it('refuses a wrong token, a foreign origin, another version and another path', async () => {
    const {
      server: { url },
    } = await serve({ port: 0, origins: ['https://game.example'] });
    const attempts = [
      [url, PROTOCOLS],
      [url, PROTOCOLS, { origin: 'https://game.example' }],
      [url, []],
      [url, [PROTOCOLS[0], `${PROTOCOLS[1]}00`]],
      [url, PROTOCOLS, { origin: 'https://game.example.evil.example' }],
      [url, PROTOCOLS, { origin: 'null' }],
      [url, ['gamepad-node.v1', PROTOCOLS[1]]],
      [`${url}other`, PROTOCOLS],
    ];
    expect(await Promise.all(attempts.map((attempt) => handshake(...attempt)))).toEqual([
      'open',
      'open',
      '401',
      '401',
      '403',
      '403',
      '426',
      '404',
    ]);
    const { reasons } = connect(url, { token: 'the wrong token' });
    await expect.poll(() => reasons[0]).toBe('the server refused the token');
  });

  const message = (fields) => JSON.stringify({ gamepadNode: 2, to: 'sharer', session: 's', ...fields });
  const effect = {
    type: 'dual-rumble',
    duration: 1,
    startDelay: 0,
    strongMagnitude: 2,
    weakMagnitude: 0,
    leftTrigger: 0,
    rightTrigger: 0,
  };

  it.for([
    ['text that is not JSON', ['{'], /not JSON/],
    ['binary data', [Buffer.of(1)], /not part of the protocol/],
    ['input of its own', [message({ to: 'receiver', type: 'batch', records: [] })], /not part of the protocol/],
    ['an unknown request', [message({ type: 'setLed' })], /^message.type: Invalid type/],
    [
      'a value out of range',
      [message({ type: 'effect', id: 0, pad: 0, effect })],
      /strongMagnitude: .*Expected <=1 but received 2/,
    ],
    ['an acknowledgement of nothing', [message({ type: 'ack' })], /acknowledged more/],
    ['a message past the size limit', [' '.repeat(4097)], /payload size/],
    ['messages past the rate limit', Array(20_000).fill('{}'), /too many messages/],
  ])('closes the one client that sends %s', async ([, messages, reason]) => {
    const { pad, server } = await serve();
    const bystander = connect(server.url);
    await once(bystander.manager, 'gamepadconnected');
    const socket = new WebSocket(server.url, PROTOCOLS).on('error', () => {});
    await once(socket, 'open');
    const ends = [once(server, 'leave'), new Promise((resolve) => socket.on('close', resolve))];
    for (const text of [message({ type: 'hello' }), ...messages]) socket.send(text);
    expect((await Promise.all(ends))[0][0].reason).toMatch(reason);
    pad.press('south');
    await expect.poll(bystander.seen).toEqual({ south: 1 });
  });

  it("attaches to the program's own HTTPS server, beside its other routes", async () => {
    const [key, cert] = ['key', 'cert'].map((name) => join(scratchFolder(), name));
    const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
      { stdio: 'ignore' },
    );
    const https = createServer({ key: readFileSync(key), cert: readFileSync(cert) });
    https.on('upgrade', ({ url }, socket) => url === '/own' && socket.end('HTTP/1.1 418 Own\r\n\r\n'));
    await once(https.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void https.close());
    const { server } = await serve({ server: https, path: '/pads' });

    const { printed, status } = await runProgram(
      `const receiver = (await import('gamepad-node/remote')).connectGamepads('${server.url}', { token: ${JSON.stringify(token)} });
      receiver.on('gamepadconnected', ({ gamepad }) => { print(gamepad.mapping); receiver.close(); });`,
      { env: { NODE_EXTRA_CA_CERTS: cert } },
    );
    expect([server.url.slice(0, 4), printed, status]).toEqual(['wss:', ['standard'], 0]);
    expect(await handshake(server.url.replace('pads', 'own'), [], { ca: readFileSync(cert) })).toBe('418');
    await server.close();
    expect(https.listening).toBe(true);
  });
});
