/**
 * Answers the kernel's force-feedback requests. A program that uploads an effect is blocked until the answer comes, so
 * this has a thread of its own: the program may be this very process, and our event loop may be busy.
 */
import { parentPort } from 'node:worker_threads';
import { debugFailure } from '../../../portable/checks/debug.js';
import { loadKoffi } from '../../system/koffi.js';
import { EffectField, EventKind } from '../evdev.js';
import { EventReader } from '../event-reader.js';
import { ioctl } from '../ioctl.js';
import { ERASE_SIZE, Request, UPLOAD_SIZE } from './abi.js';
import type { KernelEffect, WorkerReport, WorkerRequest } from './feedback.js';

const UPLOAD = 1;

const report = (message: WorkerReport): void => parentPort!.postMessage(message);

function serve(descriptor: number): { close(): void } {
  const effects = new Map<number, KernelEffect>();
  const events = new EventReader(descriptor);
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
    if (!isUpload) return void effects.delete(data.readUInt32LE(8));
    const field = (name: keyof typeof EffectField): number => data.readUInt16LE(8 + EffectField[name]);
    effects.set(field('id'), {
      length: field('length'),
      delay: field('delay'),
      strong: field('strong'),
      weak: field('weak'),
    });
    if (playing === field('id')) play(playing, 1);
  };

  return loadKoffi().node.poll(descriptor, { readable: true }, () => {
    events.fill();
    for (let at = 0; at < events.length; at++) {
      try {
        if (events.kind(at) === EventKind.UINPUT) answer(events.code(at) === UPLOAD, events.value(at));
        else if (events.kind(at) === EventKind.FF) play(events.code(at), events.value(at));
      } catch (error) {
        // A request that its sender has given up on.
        debugFailure('answer a request for an effect', error);
      }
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
