// Answers for the motors of uinput-pads.js, whose thread is blocked while it uploads an effect.
import { readSync } from 'node:fs';
import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import { EVENT_SIZE, request } from './uinput.js';

const { port, rounds } = workerData;
const pads = new Map();
const event = Buffer.alloc(EVENT_SIZE);

function answer(descriptor, pad) {
  const [type, code, value] = [event.readUInt16LE(16), event.readUInt16LE(18), event.readInt32LE(20)];
  if (type === 0x15) return port.postMessage([pad.id, 'rumble', ...(value ? pad.levels : [0, 0])]);
  if (type !== 0x101) return;
  const isUpload = code === 1;
  const data = Buffer.alloc(isUpload ? 104 : 12);
  data.writeUInt32LE(value);
  request(descriptor, 3, isUpload ? 200 : 202, data);
  if (isUpload) pad.levels = [data.readUInt16LE(24), data.readUInt16LE(26)];
  if (isUpload && pad.refusesRumble) data.writeInt32LE(-5, 4);
  request(descriptor, 1, isUpload ? 201 : 203, data);
}

for (;;) {
  for (let note; (note = receiveMessageOnPort(port)?.message);) {
    if (note.pad) pads.set(note.descriptor, note.pad);
    else pads.delete(note.descriptor);
  }
  for (const [descriptor, pad] of pads) {
    try {
      while (readSync(descriptor, event) === EVENT_SIZE) answer(descriptor, pad);
    } catch {
      // Nothing more for now.
    }
  }
  Atomics.add(rounds, 0, 1);
  Atomics.notify(rounds, 0);
  Atomics.wait(rounds, 1, 0, 5);
}
