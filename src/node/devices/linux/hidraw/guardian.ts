import type * as ChildProcess from 'node:child_process';
import { closeSync, constants, openSync } from 'node:fs';
import type { Socket } from 'node:net';
import { findCodecModel, stopReportOf } from '../../../../portable/hid/protocols.js';
import { debugFailure, tryTo } from '../../../../portable/util/debug.js';
import { Bus } from '../../../../portable/vocabulary/evdev-codes.js';
import { loadModule } from '../../../system/load-module.js';
import { exists } from '../../../system/permissions.js';
import { type Guardian, reviewGuards } from '../../stop-on-exit.js';
import type { HidrawNode } from './nodes.js';

/**
 * Waits on descriptor 4 for its end, and then writes the last line that came, if that is not empty, to descriptor 3.
 * It leaves its parent at once, because a terminated worker would never reap it. `dd` makes one write of the report.
 */
const SCRIPT = `trap '' INT TERM HUP QUIT
(while read -r line; do last=$line; done; [ -z "$last" ] || printf "$last" | dd obs=4096 >&3) <&4 &`;

/** A shell that dies this often within a second of its start will never do its job. */
const MAX_EARLY_DEATHS = 3;
const EARLY = 1000;

const inOctal = (report: Uint8Array): string =>
  Array.from(report, (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');

/** For a pad that SDL writes to. */
export function guardianOf(node: HidrawNode): Guardian {
  return new ShellGuardian(node.path, () => {
    const model = findCodecModel(node);
    return model ? stopReportOf(model, { isBluetooth: node.bus === Bus.BLUETOOTH }) : null;
  });
}

/**
 * A shell that holds the pad's hidraw node, and one end of a socket. The kernel closes the other end when this process
 * dies, and Node when this worker is terminated, so it works where none of our code can run.
 */
export class ShellGuardian implements Guardian {
  readonly #path: string;
  readonly #stopReport: () => Uint8Array | null;
  readonly #users = new Set<object>();
  /** Undefined while there is no shell, and null if there will be none. */
  #lifeline: Socket | null | undefined;
  #startedAt = 0;
  #earlyDeaths = 0;

  constructor(path: string, stopReport: () => Uint8Array | null) {
    this.#path = path;
    this.#stopReport = stopReport;
  }

  arm(user: object): boolean {
    const report = this.#stopReport();
    if (!report) return false;
    if (this.#lifeline === undefined)
      this.#lifeline = tryTo('start a shell that stops the motors', () => this.#start());
    this.#users.add(user);
    this.#lifeline?.write(`${inOctal(report)}\n`);
    // A write to a shell that has been killed fails at once.
    if (!this.#lifeline?.errored) return this.#lifeline !== null;
    this.#noteDeath();
    return this.arm(user);
  }

  disarm(user: object): void {
    if (this.#users.delete(user) && this.#users.size === 0) this.#lifeline?.write('\n');
  }

  close(): void {
    if (this.#users.size > 0) return;
    this.#lifeline?.destroy();
    this.#lifeline = null;
  }

  #noteDeath(): void {
    this.#earlyDeaths = performance.now() - this.#startedAt < EARLY ? this.#earlyDeaths + 1 : 0;
    this.#lifeline = this.#earlyDeaths < MAX_EARLY_DEATHS ? undefined : null;
  }

  #start(): Socket {
    this.#startedAt = performance.now();
    if (!['/bin/dd', '/usr/bin/dd'].some((path) => exists(path))) throw new Error('there is no dd');
    const { spawn } = loadModule('node:child_process') as typeof ChildProcess;
    const node = openSync(this.#path, constants.O_WRONLY);
    try {
      const shell = spawn('/bin/sh', ['-c', SCRIPT, 'gamepad-node-guardian'], {
        stdio: ['ignore', 'ignore', 'ignore', node, 'pipe'],
        env: { PATH: '/usr/bin:/bin' },
        cwd: '/',
        detached: true,
      });
      const log = (error: Error): void => debugFailure('keep a shell that stops the motors', error);
      shell.on('error', log).unref();
      if (shell.pid === undefined) throw new Error('there is no /bin/sh');
      const lifeline = shell.stdio[4] as Socket;
      const ended = (): void => {
        if (this.#lifeline !== lifeline) return;
        this.#noteDeath();
        reviewGuards();
      };
      return lifeline.on('error', log).on('close', ended).resume().unref();
    } finally {
      closeSync(node);
    }
  }
}
