// The host's own part of the contract, with a backend that lists what it is told to.
import { expect, it, onTestFinished, vi } from 'vitest';
import { OpenRefusal } from '../../../src/node/devices/driver.ts';
import { joinHost } from '../../../src/node/devices/host.ts';
import { OpenDevice } from '../../../src/node/devices/open-device.ts';

const IDENTITY = { name: 'Pad', vendorId: 1, productId: 2 };

class Pad extends OpenDevice {
  poll = () => true;
  dispose() {}
}

/** `present` maps each key to whether that device may be opened. */
function start(present, backend = {}) {
  const log = [];
  let host;
  const open = (key) => {
    if (!present.get(key)) throw new OpenRefusal('it is locked', 'Unlock it.', 'NO_PERMISSION');
    return new Pad(IDENTITY);
  };
  const listing = () =>
    new Map([...present.keys()].map((key) => [key, () => ({ identity: IDENTITY, open: () => open(key) })]));
  const rescan = vi.fn(() => host.list('pads', listing()));
  const client = {
    found: (_, openDevice) => (openDevice({ removed() {} }), log.push('found')),
    lost: () => log.push('lost'),
    warn: (code, message) => log.push(`${code} ${message}`),
  };
  const driver = joinHost(
    {},
    client,
    (given) => ((host = given), { poll() {}, rescan, wake: {}, close() {}, ...backend }),
  );
  onTestFinished(driver.close);
  return { host, driver, rescan, log };
}

const WARNING = 'NO_PERMISSION "Pad" (0001:0002) did not open: it is locked. Unlock it.';

it('warns at once, and once, of a device that is locked from the start, and takes it when it is free', () => {
  const present = new Map([['a', false]]);
  const { host, log } = start(present);
  host.rescan();
  expect(log).toEqual([WARNING]);
  present.set('a', true);
  host.rescan();
  host.rescan();
  expect(log).toEqual([WARNING, 'found']);
});

it('gives a new device a second to be unlocked, and warns only of one that is not', async () => {
  const present = new Map();
  const { host, log } = start(present);
  present.set('slow', false).set('locked', false).set('going', false);
  host.rescan();
  expect(log).toEqual([]);
  present.set('slow', true).delete('going');
  await expect.poll(() => log, { timeout: 5000 }).toEqual(['lost', 'found', WARNING]);
});

it('meets a deadline in a loop that lets no timer run, and only once', () => {
  const { host, driver, rescan } = start(new Map());
  const deadline = performance.now() + 20;
  host.rescanAt(deadline);
  while (performance.now() < deadline + 20) driver.poll();
  driver.poll();
  expect(rescan).toHaveBeenCalledTimes(2);
});

it('rescans by the clock only after a poll', async () => {
  const { driver, rescan } = start(new Map(), { rescanMs: 5 });
  for (let poll = 0; poll < 3; poll++) driver.poll();
  await expect.poll(() => rescan.mock.calls.length).toBe(2);
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect(rescan).toHaveBeenCalledTimes(2);
});
