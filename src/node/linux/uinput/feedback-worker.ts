/**
 * Answers the kernel's force-feedback requests. A program that uploads an effect is blocked until the answer comes, so
 * this has a thread of its own: the program may be this very process, and our event loop may be busy.
 */
import { readSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { loadKoffi } from '../../system/koffi.js';
import { ioctl } from '../ioctl.js';
import { ERASE_SIZE, EVENT_BODY, EVENT_SIZE, EventKind, Request, UPLOAD_SIZE } from './abi.js';
import type { KernelEffect, WorkerReport, WorkerRequest } from './feedback.js';

const UPLOAD = 1;

const report = (message: WorkerReport): void => parentPort!.postMessage(message);

function serve(descriptor: number): { close(): void } {
  const effects = new Map<number, KernelEffect>();
  const event = Buffer.alloc(EVENT_SIZE);
  let playing: number | null = null;

  const play = (id: number, repeats: number): void => {
    const effect = effects.get(id);
    if (repeats > 0 && effect) {
      playing = id;
      report({ descriptor, effect: { ...effect, length: effect.length * repeats } });
    } else if (playing === id) {
      playing = null;
      report({ descriptor, effect: null });
    }
  };

  const answer = (isUpload: boolean, requestId: number): void => {
    const data = Buffer.alloc(isUpload ? UPLOAD_SIZE : ERASE_SIZE);
    data.writeUInt32LE(requestId);
    ioctl(descriptor, isUpload ? Request.BEGIN_UPLOAD : Request.BEGIN_ERASE, data);
    ioctl(descriptor, isUpload ? Request.END_UPLOAD : Request.END_ERASE, data);
    // After the request's id and result comes a struct ff_effect, or the id of the effect to erase.
    const field = (offset: number): number => data.readUInt16LE(8 + offset);
    if (!isUpload) return void effects.delete(field(0));
    effects.set(field(2), { length: field(10), delay: field(12), strong: field(16), weak: field(18) });
    if (playing === field(2)) play(playing, 1);
  };

  return loadKoffi().node.poll(descriptor, { readable: true }, () => {
    try {
      while (readSync(descriptor, event) === EVENT_SIZE) {
        const [kind, code, value] = [
          event.readUInt16LE(EVENT_BODY),
          event.readUInt16LE(EVENT_BODY + 2),
          event.readInt32LE(EVENT_BODY + 4),
        ];
        if (kind === EventKind.UINPUT) answer(code === UPLOAD, value);
        else if (kind === EventKind.FF) play(code, value);
      }
    } catch {
      // Nothing more to read, or a request that its sender has given up on.
    }
  });
}

const served = new Map<number, { close(): void }>();

parentPort!.on('message', ({ descriptor, serving }: WorkerRequest) => {
  served.get(descriptor)?.close();
  served.delete(descriptor);
  if (serving) served.set(descriptor, serve(descriptor));
  report({ descriptor });
});
