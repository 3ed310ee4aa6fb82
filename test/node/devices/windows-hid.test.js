// Faults that Wine cannot show, on a stand-in for Windows' calls. The Wine suites run the rest on the real ones.
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { foundWithCodec } from '../../../src/node/devices/hid/codec-pad.ts';
import { joinHost } from '../../../src/node/devices/host.ts';
import { WindowsLink } from '../../../src/node/devices/windows/hid/link.ts';
import { askStrings } from '../../../src/node/devices/windows/hid/list.ts';
import { identifySlot } from '../../../src/node/devices/windows/xinput.ts';
import { findCodecModel } from '../../../src/portable/hid/protocols.ts';
import { dualSense } from '../../support/hid/index.js';

const [ERROR_GEN_FAILURE, ERROR_OPERATION_ABORTED, ERROR_IO_INCOMPLETE, ERROR_IO_PENDING] = [31, 995, 996, 997];

const system = vi.hoisted(() => ({}));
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
  Object.assign(system, { reports: [], writeResult: 0, asked: 0 });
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
  const info = { vendorId: 0x054c, productId: 0x0ce6, version: 1, connection: 'bluetooth', serial: '', port: '' };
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

it("a device that hangs when it is asked for its strings has none, and Konami's are not asked", () => {
  const { name, serial } = askStrings('', 0xf00d);
  expect({ name: name(), serial: serial(), asked: system.asked }).toEqual({ name: '', serial: '', asked: 2 });
  expect({ name: askStrings('', 0x1ccf).name(), asked: system.asked }).toEqual({ name: '', asked: 2 });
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
