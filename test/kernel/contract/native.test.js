import { Module } from 'node:module';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { EvdevBackend } from '../../../src/node/drivers/evdev/backend.ts';
import { identifyNode } from '../../../src/node/drivers/evdev/identity.ts';
import { driverContract } from '../../node/drivers/contract.js';
import * as bench from './uinput-pads.js';

describe('the native driver', () => driverContract('native', bench));

describe('an evdev backend that prepares while SDL starts', () => {
  let loaded;

  // Only a build can resolve the name of what is loaded on demand, and no pad is opened here.
  beforeEach(() => {
    loaded = [];
    const load = Module._load;
    const spy = vi.spyOn(Module, '_load');
    spy.mockImplementation((name, ...rest) => (name.startsWith('#') ? void loaded.push(name) : load(name, ...rest)));
    return () => spy.mockRestore();
  });
  afterEach(bench.detachAll);

  /** `names` gives the pads that the client has been told of by that call. */
  function prepare(wants = () => true) {
    const client = { wants, expect: vi.fn(), found: vi.fn(), lost: vi.fn(), warn: vi.fn() };
    const backend = new EvdevBackend(new Set([client]), identifyNode);
    onTestFinished(() => backend.close());
    backend.prepare();
    return { backend, names: (call) => client[call].mock.calls.map(([{ name }]) => name), warn: client.warn };
  }

  it("loads a pad's code, announces the first that is wanted, and offers none before its start", () => {
    for (const name of ['Unwanted', 'Second', 'Third']) bench.attachPad({ name });
    const { backend, names } = prepare(({ name }) => name !== 'Unwanted');
    expect([loaded, names('expect'), names('found')]).toEqual([['#evdev-pad'], ['Second'], []]);
    backend.start();
    expect(names('found')).toEqual(['Unwanted', 'Second', 'Third']);
  });

  it('finds at its first poll a pad that came in between', () => {
    const { backend, names } = prepare();
    bench.attachPad({ name: 'Late' });
    backend.start().poll();
    expect([loaded, names('expect'), names('found')]).toEqual([[], [], ['Late']]);
  });

  it('neither offers nor warns of a pad that left in between', () => {
    const pad = bench.attachPad({ name: 'Early' });
    const { backend, names, warn } = prepare();
    pad.detach();
    backend.start().poll();
    expect([names('expect'), names('found'), warn.mock.calls]).toEqual([['Early'], [], []]);
  });
});
