/**
 * Answers the kernel's force-feedback requests. A program that uploads an effect is blocked until the answer comes, so
 * this has a thread of its own: the program may be this very process, and our event loop may be busy.
 */
import { parentPort } from 'node:worker_threads';
import { tryTo } from '../../../../portable/util/debug.js';
import { loadKoffi } from '../../../ffi/koffi.js';
import { EffectField, EventKind, EventReader } from '../sys/input.js';
import { ioctl } from '../sys/libc.js';
import {
  ERASE_SIZE,
  type KernelEffect,
  Request,
  UPLOAD_SIZE,
  type WorkerReport,
  type WorkerRequest,
} from './feedback.js';

const UI_FF_UPLOAD = 1;

const report = (message: WorkerReport): void => parentPort!.postMessage(message);

function serve(fd: number): { close(): void } {
  const effects = new Map<number, KernelEffect>();
  const events = new EventReader(fd);
  let playing: number | null = null;

  const play = (id: number, repeats: number): void => {
    const effect = effects.get(id);
    if (repeats > 0 && effect) {
      playing = id;
      report({ fd, effect: { ...effect, length: effect.length * repeats } });
    } else if (playing === id) {
      playing = null;
      report({ fd, effect: null });
    }
  };

  const answer = (isUpload: boolean, requestId: number): void => {
    const data = Buffer.alloc(isUpload ? UPLOAD_SIZE : ERASE_SIZE);
    data.writeUInt32LE(requestId);
    ioctl(fd, isUpload ? Request.UI_BEGIN_FF_UPLOAD : Request.UI_BEGIN_FF_ERASE, data);
    ioctl(fd, isUpload ? Request.UI_END_FF_UPLOAD : Request.UI_END_FF_ERASE, data);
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

  return loadKoffi().node.poll(fd, { readable: true }, () => {
    events.fill();
    for (let at = 0; at < events.length; at++) {
      const [kind, code, value] = [events.kind(at), events.code(at), events.value(at)];
      if (kind === EventKind.FF) play(code, value);
      // The sender of a request may have given up on it.
      if (kind === EventKind.UINPUT)
        tryTo('answer a request for an effect', () => answer(code === UI_FF_UPLOAD, value));
    }
  });
}

const served = new Map<number, { close(): void }>();

parentPort!.on('message', ({ fd, serving }: WorkerRequest) => {
  served.get(fd)?.close();
  served.delete(fd);
  if (serving) served.set(fd, serve(fd));
  report({ fd });
});
