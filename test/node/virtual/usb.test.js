// The USB/IP server on loopback. The kernel tests attach it for real.
import { once } from 'node:events';
import { connect } from 'node:net';
import fc from 'fast-check';
import { createUsbGamepad } from 'gamepad-node/virtual';
import { describe, expect, it, onTestFinished } from 'vitest';
import { RequestParser } from '../../../src/node/virtual/usb/protocol.ts';

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();
const LIST = words(0x01118005, 0);
const importOf = (busId) => Buffer.concat([words(0x01118003, 0), Buffer.from(busId.padEnd(32, '\0'))]);
const submit = (sequence, direction, endpoint, length, rest = Buffer.alloc(8)) =>
  Buffer.concat([words(1, sequence, 0x10001, direction, endpoint, 0, length, 0, 0, 0), rest]);
const read = (sequence) => submit(sequence, 1, 1, 32);
const write = (sequence, ...bytes) => submit(sequence, 0, 1, bytes.length, Buffer.from([...Buffer.alloc(8), ...bytes]));
const unlink = (sequence, target) => words(2, sequence, 0x10001, 0, 0, target, 0, 0, 0, 0, 0, 0);

async function serve() {
  const pad = await createUsbGamepad({ port: 0 });
  onTestFinished(() => pad.disconnect());
  return pad;
}

function open({ port }, ...requests) {
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  let received = Buffer.alloc(0);
  socket.on('data', (chunk) => (received = Buffer.concat([received, chunk]))).write(Buffer.concat(requests));
  onTestFinished(() => socket.destroy());
  const take = async (length) => {
    await expect.poll(() => received.length).toBeGreaterThanOrEqual(length);
    const taken = received.subarray(0, length);
    received = received.subarray(length);
    return taken;
  };
  return { socket, take, closed: new Promise((resolve) => socket.on('close', resolve)) };
}

async function attach(pad) {
  const client = open(pad, importOf('1-1'));
  expect((await client.take(320)).readUInt32BE(4)).toBe(0);
  return client;
}

it('lists the pad, and lets one client at a time attach it', async () => {
  const pad = await serve();
  expect((await open(pad, LIST).take(328)).toString('hex', 312, 316)).toBe('045e028e');
  expect((await open(pad, importOf('9-9')).take(8)).readUInt32BE(4)).toBe(1);
  await attach(pad);
  expect((await open(pad, importOf('1-1'), write(1, 0, 8, 0, 9, 9)).take(8)).readUInt32BE(4)).toBe(1);
});

it('keeps a tap for the next reads, and gives up a read that is unlinked', async () => {
  const pad = await serve();
  const { socket, take } = await attach(pad);
  for (const value of [1, 0]) pad.setButton('south', value);
  socket.write(Buffer.concat([...[1, 2, 3, 4].map(read), unlink(5, 4), unlink(6, 1)]));
  for (const buttons of [0, 0x1000, 0]) expect((await take(68)).readUInt16LE(50)).toBe(buttons);
  expect([(await take(48)).readInt32BE(20), (await take(48)).readInt32BE(20)]).toEqual([-104, 0]);
});

it('gives rumble as an event, and ends it when the client goes', async () => {
  const pad = await serve();
  const { socket } = await attach(pad);
  socket.write(write(1, 0, 8, 0, 255, 51, 0, 0, 0));
  expect(await once(pad, 'rumble')).toMatchObject([{ strongMagnitude: 1, weakMagnitude: 0.2 }]);
  socket.destroy();
  expect(await once(pad, 'rumble')).toMatchObject([{ strongMagnitude: 0, weakMagnitude: 0 }]);
});

it.for([
  ['an unknown command', words(9, ...Array(11).fill(0))],
  ['an oversized write', submit(1, 0, 1, 2 ** 31)],
  ['too many pending reads', Buffer.concat(Array.from({ length: 70 }, (_, at) => read(at)))],
])('closes a client for %s, and serves the next', async ([, bytes]) => {
  const pad = await serve();
  const { socket, closed } = await attach(pad);
  socket.write(bytes);
  await closed;
  await attach(pad);
});

it("leaves the attached client alone when another's request is malformed", async () => {
  const pad = await serve();
  const { socket, take } = await attach(pad);
  await open(pad, Buffer.from('GET / HTTP/1.1\r\n\r\n')).closed;
  socket.write(read(7));
  expect((await take(68)).readUInt32BE(4)).toBe(7);
});

it('names a wrong option, and a port that is taken', async () => {
  await expect(createUsbGamepad({ port: -1 })).rejects.toThrow('option port must be an integer from 0 to 65535');
  await expect(createUsbGamepad({ port: (await serve()).port })).rejects.toThrow(
    /cannot listen on 127.0.0.1 .*EADDRINUSE/,
  );
});

describe('the parser', () => {
  const request = fc.oneof(
    fc.nat().map(read),
    fc.tuple(fc.nat(), fc.uint8Array({ maxLength: 40 })).map(([sequence, bytes]) => write(sequence, ...bytes)),
    fc.tuple(fc.nat(), fc.nat()).map((numbers) => unlink(...numbers)),
  );
  const parse = (chunks) => {
    const parser = new RequestParser();
    return chunks.flatMap((chunk) => [...parser.parse(chunk)]);
  };

  it('reads the same requests however the bytes are cut', () => {
    const property = fc.property(fc.array(request), fc.array(fc.nat(400)), (requests, cuts) => {
      const bytes = Buffer.concat([importOf('1-1'), ...requests]);
      const chunks = [0, ...cuts.sort((a, b) => a - b)].map((start, at, starts) =>
        bytes.subarray(start, starts[at + 1]),
      );
      expect(parse(chunks)).toEqual(parse([importOf('1-1'), ...requests]));
      expect(parse(chunks)).toHaveLength(requests.length + 1);
    });
    fc.assert(property, { seed: 2 });
  });

  it('gives a bounded request or its own error for any damage', () => {
    const property = fc.property(
      fc.array(request, { minLength: 1 }),
      fc.array(fc.tuple(fc.nat(), fc.nat(255))),
      (requests, damage) => {
        const bytes = Buffer.concat([importOf('1-1'), ...requests]);
        for (const [at, value] of damage) bytes[at % bytes.length] = value;
        let outcome;
        try {
          outcome = parse([bytes]).every(({ length = 0 }) => length <= 0xffff);
        } catch (error) {
          outcome = error.message.startsWith('it ');
        }
        expect(outcome).toBe(true);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 500 });
  });
});
