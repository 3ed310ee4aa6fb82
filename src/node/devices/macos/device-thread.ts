/**
 * On macOS each write and each request for a feature waits for the device, which can hang. So a worker makes them, on a handle
 * of its own. node-hid's promises would not do: they need the event loop, which a game's loop or its exit may never turn.
 */
import type * as NodeHid from 'node-hid';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { debugFailure, tryTo } from '../../../portable/util/debug.js';
import { resolveModule } from '../../system/load-module.js';

/** As text, so that it needs no file beside an application's bundle. */
const SCRIPT = `
const { library, path, port } = require('node:worker_threads').workerData;
let device;
port.on('close', () => device?.close()).on('message', ([method, values]) => {
  try {
    device ??= new (require(library).HID)(path, { nonExclusive: true });
    port.postMessage({ result: device[method](...values) });
  } catch (error) {
    port.postMessage({ error: new Error(error.message), isUnopened: !device });
  }
});`;

/** Milliseconds between calls where there is no worker. One takes up to 8. */
const GAP_WITHOUT_WORKER = 40;

type Method = 'write' | 'getFeatureReport' | 'sendFeatureReport';

interface Outcome {
  readonly result?: unknown;
  readonly error?: Error;
  readonly isUnopened?: boolean;
}

interface Call {
  readonly method: Method;
  readonly values: readonly unknown[];
  readonly done: (outcome: Outcome) => void;
}

export class DeviceThread {
  readonly #path: string;
  readonly #device: NodeHid.HID;
  /** Undefined until the first call, and null if there can be no worker, as under Node's permission model. */
  #port: MessagePort | null | undefined;
  #calls: Call[] = [];
  #freeAt = 0;

  /** `device` is the caller's own handle, which serves where there is no worker. */
  constructor(path: string, device: NodeHid.HID) {
    this.#path = path;
    this.#device = device;
  }

  get isBusy(): boolean {
    this.collect();
    return this.#port === null ? performance.now() < this.#freeAt : this.#calls.length > 0;
  }

  /** The calls are made in order. `done` is called from `collect`. */
  call(method: Method, values: readonly unknown[], done: Call['done']): void {
    if (this.#port === undefined) this.#port = tryTo('start a thread that writes to a pad', () => this.#start());
    if (!this.#port) return done(this.#callHere(method, values));
    this.#calls.push({ method, values, done });
    this.#port.postMessage([method, values]);
  }

  collect(): void {
    while (this.#calls.length > 0) {
      const outcome = receiveMessageOnPort(this.#port!)?.message as Outcome | undefined;
      if (!outcome) return;
      if (outcome.isUnopened) this.#doWithout(outcome.error);
      else this.#calls.shift()!.done(outcome);
    }
  }

  /** The worker makes the calls that are waiting, and then ends. */
  close(): void {
    this.#port?.close();
    [this.#port, this.#calls] = [null, []];
  }

  #start(): MessagePort {
    const { port1, port2: port } = new MessageChannel();
    const workerData = { library: resolveModule('node-hid'), path: this.#path, port };
    new Worker(SCRIPT, { eval: true, execArgv: [], workerData, transferList: [port] })
      .on('error', (error) => this.#doWithout(error))
      .unref();
    return port1;
  }

  #doWithout(cause: unknown): void {
    debugFailure('write to a pad from another thread', cause);
    const waiting = this.#calls;
    this.close();
    for (const { method, values, done } of waiting) this.call(method, values, done);
  }

  #callHere(method: Method, values: readonly unknown[]): Outcome {
    try {
      return { result: (this.#device[method] as (...all: readonly unknown[]) => unknown)(...values) };
    } catch (error) {
      return { error: error as Error };
    } finally {
      this.#freeAt = performance.now() + GAP_WITHOUT_WORKER;
    }
  }
}
