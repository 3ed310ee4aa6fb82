// A uinput wheel that posts what the kernel hands it. It reads the kernel's structures by itself, with nothing of ours.
import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import koffi from 'koffi';

const ioctl = koffi.load(null).func('int ioctl(int, unsigned long, void *)');
const setBit = koffi.load(null).func('int ioctl(int, unsigned long, long)');
const uinput = openSync('/dev/uinput', constants.O_RDWR | constants.O_NONBLOCK);

const [KEY, ABS, FF, REQUEST] = [1, 3, 0x15, 0x101];
const TYPES = { 0x51: 'periodic', 0x52: 'constant', 0x53: 'spring', 0x55: 'damper' };

for (const [request, codes] of [
  [0x40045564, [KEY, ABS, FF]],
  [0x40045565, [288, 289, 290, 291]],
  [0x40045567, [0, 1, 2]],
  [0x4004556b, [...Object.keys(TYPES).map(Number), 0x58, 0x5a]],
])
  for (const code of codes) setBit(uinput, request, code);

const description = Buffer.alloc(1116);
description.write('Test Racing Wheel');
[3, 0xf00d, 7, 1].forEach((value, at) => description.writeUInt16LE(value, 80 + at * 2));
description.writeUInt32LE(16, 88);
for (const axis of [0, 1, 2]) description.writeInt32LE(1023, 92 + axis * 4);
writeSync(uinput, description);
setBit(uinput, 0x5501, 0);

const effects = new Map();
const running = new Set();

function upload(request) {
  const data = Buffer.alloc(104);
  data.writeUInt32LE(request);
  ioctl(uinput, 0xc06855c8, data);
  const [type, id, direction, , , length] = new Uint16Array(data.buffer, data.byteOffset + 8, 6);
  effects.set(id, {
    type: TYPES[type],
    direction,
    length,
    values: [...new Int16Array(data.buffer, data.byteOffset + 24, 6)],
  });
  ioctl(uinput, 0x406855c9, data);
  // As on a real wheel, an upload changes an effect that is running.
  if (running.has(id)) parentPort.postMessage({ playing: { [TYPES[type]]: effects.get(id) } });
}

function erase(request) {
  const data = Buffer.alloc(12);
  data.writeUInt32LE(request);
  ioctl(uinput, 0xc00c55ca, data);
  ioctl(uinput, 0x400c55cb, data);
}

function serve() {
  const event = Buffer.alloc(24);
  try {
    readSync(uinput, event);
  } catch {
    return false;
  }
  const [kind, code, value] = [event.readUInt16LE(16), event.readUInt16LE(18), event.readInt32LE(20)];
  if (kind === REQUEST) (code === 1 ? upload : erase)(value);
  if (kind !== FF || !effects.has(code)) return true;
  const { type } = effects.get(code);
  running[value ? 'add' : 'delete'](code);
  parentPort.postMessage({ playing: { [type]: value ? effects.get(code) : null }, started: value ? type : null });
  return true;
}

const timer = setInterval(() => {
  while (serve());
}, 2);
parentPort.on('message', () => {
  clearInterval(timer);
  closeSync(uinput);
  parentPort.close();
});
