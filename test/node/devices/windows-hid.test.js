// Faults that Wine cannot show, on a stand-in for Windows' calls. The Wine suites run the rest on the real ones.
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { foundWithCodec } from '../../../src/node/devices/hid/codec-pad.ts';
import { joinHost } from '../../../src/node/devices/host.ts';
import { WindowsLink } from '../../../src/node/devices/windows/hid/link.ts';
import { DeviceStrings } from '../../../src/node/devices/windows/hid/strings.ts';
import { identifySlot } from '../../../src/node/devices/windows/xinput.ts';
import { findCodecModel } from '../../../src/portable/hid/protocols.ts';
import { dualSense } from '../../support/hid/index.js';

const [ERROR_GEN_FAILURE, ERROR_OPERATION_ABORTED, ERROR_IO_INCOMPLETE, ERROR_IO_PENDING] = [31, 995, 996, 997];

const system = vi.hoisted(() => ({}));
vi.mock('../../../src/node/system/block.ts', async (original) => {
  const { blockFor } = await original();
  return { blockFor: (time) => ((system.blocked += time), blockFor(time)) };
});
vi.mock('../../../src/node/devices/windows/hid/kernel32.ts', async (original) => ({
  ...(await original()),
  openFile: () => 1,
  windows: () => system.calls,
}));

beforeEach(() => {
  let [lastError, address] = [0, 0];
  /** For each OVERLAPPED, a function that gives its call's error, or 0 once it has ended well. */
  const results = new Map();
  const start = (overlapped, result) => (results.set(overlapped, result), (lastError = ERROR_IO_PENDING), 0);
  const hangs = { later: () => (system.asked++, new Promise(() => {})) };
  Object.assign(system, { reports: [], writeResult: 0, asked: 0, blocked: 0 });
  system.calls = {
    ...Object.fromEntries(
      ['copyIn', 'LocalFree', 'CloseHandle', 'HidD_SetNumInputBuffers'].map((name) => [name, () => 1]),
    ),
    ...{ HidD_GetProductString: hangs, HidD_GetSerialNumberString: hangs },
    LocalAlloc: () => (address += 4096),
    GetLastError: () => lastError,
    copyOut: (into) => into.set(system.reports.shift()),
    ReadFile: (...values) => start(values[4], () => (system.reports.length > 0 ? 0 : ERROR_IO_INCOMPLETE)),
    WriteFile: (...values) => start(values[4], () => system.writeResult),
    DeviceIoControl: (...values) => start(values[7], () => ERROR_GEN_FAILURE),
    GetOverlappedResult: (_, overlapped, length) => (
      (length[0] = 78),
      Number((lastError = results.get(overlapped)()) === 0)
    ),
    CancelIoEx(_, only) {
      for (const overlapped of only ? [only] : results.keys()) results.set(overlapped, () => ERROR_OPERATION_ABORTED);
    },
  };
});

/** A DualSense on Bluetooth that Windows goes on listing, whatever becomes of it. */
function connect() {
  const pad = dualSense();
  pad.feature(5);
  const report = () => system.reports.push(pad.report(0));
  const [log, opened] = [[], []];
  const info = {
    name: '',
    vendorId: 0x054c,
    productId: 0x0ce6,
    version: 1,
    connection: 'bluetooth',
    serial: '',
    port: '',
  };
  const openLink = () =>
    new WindowsLink('', { input: 78, output: 78, feature: 64 }, true, { take: () => 0, giveBack() {} });
  const found = foundWithCodec(findCodecModel(info), info, openLink, (code, message) => log.push(`${code} ${message}`));
  const observer = { input() {}, reported() {}, batteryChanged() {}, touchesChanged() {}, removed() {} };
  const client = { found: (_, open) => (opened.push(open(observer)), log.push('found')), lost: () => log.push('lost') };
  report();
  const driver = joinHost({}, client, (host) => ({
    ...{ wake: {}, poll() {}, close() {} },
    rescan: () => host.list('hid', new Map([['pad', () => found]])),
  }));
  onTestFinished(driver.close);
  const rumble = () =>
    opened.at(-1).motors.set({ strongMagnitude: 1, weakMagnitude: 0, leftTrigger: 0, rightTrigger: 0 }, 9000);
  return { log, report, rumble, soon: () => expect.poll(() => (driver.poll(), log), { timeout: 5000 }) };
}

it.for([
  ['fails after it has started', ERROR_GEN_FAILURE, 'Windows gave error 31'],
  ['is stuck', ERROR_IO_INCOMPLETE, 'the write is stuck'],
])('a write that %s is warned of', async ([, result, cause]) => {
  const { report, rumble, soon } = connect();
  const reporting = setInterval(report, 10);
  system.writeResult = result;
  rumble();
  await soon().toEqual(['found', expect.stringMatching(new RegExp(`^RUMBLE_FAILED.*${cause}`))]);
  clearInterval(reporting);
  system.writeResult = 0;
});

it('a Sony pad that has left Bluetooth is found to be gone, and is listed again only once it is heard', async () => {
  const { log, report, soon } = connect();
  await new Promise((resolve) => setTimeout(resolve, 1500));
  expect(log).toEqual(['found']);
  system.writeResult = ERROR_GEN_FAILURE;
  await soon().toEqual(['found', 'lost']);
  system.writeResult = 0;
  report();
  await soon().toEqual(['found', 'lost', 'found']);
});

const textsOf = (strings) => [strings.name(), strings.serial()];

it("a device that hangs when it is asked for its strings has none, and Konami's are not asked", () => {
  expect([textsOf(new DeviceStrings('', 0xf00d, true, () => {})), system.asked]).toEqual([['', ''], 2]);
  expect([textsOf(new DeviceStrings('', 0x1ccf, true, () => {})), system.asked]).toEqual([['', ''], 2]);
});

it('a pad with no name or serial number that is plugged in is listed once it has refused, and the game never waits', async () => {
  system.calls.HidD_GetProductString = system.calls.HidD_GetSerialNumberString = { later: async () => 0 };
  let strings;
  const changed = new Promise((resolve) => (strings = new DeviceStrings('', 0xf00d, false, resolve)));
  expect(strings.isReady).toBe(false);
  await changed;
  expect([strings.isReady, textsOf(strings), strings.revision, system.blocked]).toEqual([true, ['', ''], 0, 0]);
});

it('such pads at the start share one short wait, and one that answers after it is listed anew', async () => {
  const late = { later: async (_, text) => (await null, text.write('Late', 'utf16le')) };
  Object.assign(system.calls, { HidD_GetProductString: late, HidD_GetSerialNumberString: { later: async () => 0 } });
  const pads = [1, 2, 3, 4].map(() => new DeviceStrings('', 0xf00d, true, () => {}));
  expect(pads.map(textsOf)).toEqual(Array(4).fill(['', '']));
  expect(system.blocked).toBeLessThanOrEqual(25);
  await expect.poll(() => pads.map((pad) => [pad.revision, pad.name()])).toEqual(Array(4).fill([1, 'Late']));
});

it.for([
  ['a gamepad', 1, true],
  ['a wheel', 2, true],
  ['a guitar', 6, false],
])(
  '%s on XInput is not taken at its word that it has no motors, unless it is an instrument',
  ([, subtype, hasMotors]) => {
    const xinput = { getState: () => 0, getCapabilities: (slot, flags, answer) => ((answer[1] = subtype), 0) };
    expect(identifySlot(xinput, 0, () => {}).open().motors !== null).toBe(hasMotors);
  },
);
