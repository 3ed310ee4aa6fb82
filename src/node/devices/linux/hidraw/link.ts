import { closeSync, constants, openSync, writeSync } from 'node:fs';
import type { FeatureRequest } from '../../../../portable/hid/codec.js';
import { debugFailure } from '../../../../portable/util/debug.js';
import { type Answer, GONE, type HidLink } from '../../hid/link.js';
import type { Guardian } from '../../stop-on-exit.js';
import type { Epoll } from '../sys/epoll.js';
import { ioctlLater, libc, requestCode, Transfer, wouldBlock } from '../sys/libc.js';
import { ShellGuardian } from './guardian.js';

const HIDIOCSFEATURE = (length: number): number => requestCode(Transfer.BOTH, 'H', 0x06, length);
const HIDIOCGFEATURE = (length: number): number => requestCode(Transfer.BOTH, 'H', 0x07, length);

/** A pad that does not answer holds a thread of the pool for 5 s, and `fs` needs the rest of its four. */
const MAX_ASKING = 2;
const unanswered = new Set<Uint8Array>();

export class HidrawLink implements HidLink {
  /** The kernel keeps 63 reports, and then drops the new ones. */
  readonly queueTime = 40;
  readonly wakesHost = true;
  readonly isPadded = false;
  readonly isBusy = false;
  readonly #path: string;
  readonly #fd: number;
  readonly #epoll: Epoll | undefined;
  readonly #read = libc().read;
  #asking: Promise<unknown> | null = null;

  /** Its input makes `epoll` readable. */
  constructor(path: string, epoll?: Epoll) {
    this.#fd = openSync(path, constants.O_RDWR | constants.O_NONBLOCK);
    this.#path = path;
    this.#epoll = epoll;
    epoll?.add(this.#fd, true);
  }

  read(into: Uint8Array): number {
    const length = this.#read(this.#fd, into, into.length);
    return length >= 0 ? length : wouldBlock() ? 0 : GONE;
  }

  write(report: Uint8Array): void {
    writeSync(this.#fd, report);
  }

  createGuardian(stopReport: () => Uint8Array | null): Guardian {
    return new ShellGuardian(this.#path, stopReport);
  }

  /** On a thread of the pool, as soon as one can be spared. */
  askFeature(...request: FeatureRequest): Answer {
    let asked: Answer | undefined;
    const look: Answer = () => {
      if (asked) return asked();
      if (unanswered.size < MAX_ASKING) asked = this.#ask(request);
      return undefined;
    };
    look();
    return look;
  }

  #ask([id, length, sent]: FeatureRequest): Answer {
    const report = Buffer.alloc(length);
    report.set([id, ...(sent ?? [])]);
    let answer: ReturnType<Answer>;
    let isFilled = false;
    unanswered.add(report);
    const asking = ioctlLater(this.#fd, (sent ? HIDIOCSFEATURE : HIDIOCGFEATURE)(length), report).then((error) => {
      if (error) debugFailure(`${sent ? 'set' : 'get'} feature report ${id}`, error);
      answer = error ? null : report;
      unanswered.delete(report);
    });
    this.#asking = Promise.all([this.#asking, asking]);
    // The bytes show the answer while the event loop is still blocked. It is taken one look later, when they are all there.
    return () => {
      if (isFilled) return report;
      isFilled = report.some((byte, at) => at > 0 && byte !== 0);
      if (isFilled) unanswered.delete(report);
      return answer;
    };
  }

  close(): void {
    this.#epoll?.delete(this.#fd);
    if (this.#asking) void this.#asking.then(() => closeSync(this.#fd));
    else closeSync(this.#fd);
  }
}
