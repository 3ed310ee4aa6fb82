// The packed package on Windows Node, installed with no script run and so with no SDL.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { BACKEND_CONTRACT } from '../node/devices/contract/every-backend.js';
import { findFaults } from '../support/captures.js';
import { root, scratchFolder } from '../support/environment.js';
import { ALL_DESCRIPTORS, bundleParsers } from '../support/hid/all-descriptors.js';
import { NO_MAPPINGS } from '../support/played-devices.js';
import { openTerminal } from '../support/pty.js';
import { ON_EVERY_SYSTEM } from '../support/suites.js';
import { packBuild } from '../support/tools.js';
import { base, FOR_WINDOWS, installForWindows, stopWine, windowsNode } from './prefix.js';
import { SDL_FOLDER, startWindowsNode, startWine, windowsPath, XBOX } from './wine.js';

vi.setConfig({ testTimeout: 40_000, hookTimeout: 900_000 });
const soon = (read) => expect.poll(read, { timeout: 15_000, interval: 50 });

const PLAIN = { name: 'Test Plain Pad', vendorId: 0xf00d, productId: 1, buttons: 12, rests: [0, 0] };

/** Each control of XBOX as the command that works it, and the value to go back to. */
const XBOX_CONTROLS = [
  ...'south east west north leftShoulder rightShoulder select start home leftStick rightStick'
    .split(' ')
    .map((name, at) => [name, 'button', at, 1, 0]),
  ...['dpadUp', 'dpadRight', 'dpadDown', 'dpadLeft'].map((name, at) => [name, 'hat', 0, 1 << at, 0]),
  ...'leftX leftY leftTrigger rightX rightY rightTrigger'
    .split(' ')
    .map((name, at) => [name, 'axis', at, 32767, XBOX.rests[at]]),
];

const project = scratchFolder();
let plug;

beforeAll(async () => {
  execFileSync('bash', [join(root, '.ci/build-sdl'), 'windows']);
  installForWindows(project, packBuild(scratchFolder()));
  plug = await startWine();
});
afterAll(stopWine);

let programs = 0;
function startProgram(code, env) {
  const file = `program-${programs++}.cjs`;
  const prelude = `const lib = require('gamepad-node'), print = (value) => require('node:fs').writeSync(1, JSON.stringify(value) + '\\n');`;
  writeFileSync(join(project, file), prelude + code);
  return startWindowsNode([file], { cwd: project, env });
}

const runCli = (args, env) =>
  startWindowsNode(['node_modules/gamepad-node/bin/gamepad-node.cjs', ...args], { cwd: project, env }).ended;

/** Prints the state of all pads whenever it changes. */
const WATCHER = `
  const manager = lib.installNavigatorShim().on('warning', ({ message }) => print(message));
  let before;
  setInterval(() => {
    const pads = navigator.getGamepads().filter(Boolean).map(({ index, buttons, axes }) => {
      const description = manager.describe(index) ?? { buttons: [], axes: [] }, names = [...description.buttons, ...description.axes];
      const values = [...buttons.map(({ value }) => value), ...axes].map((value) => Number(value.toFixed(1)));
      return Object.fromEntries(names.map((name, at) => [name, values[at]]).filter(([, value]) => value));
    });
    const now = JSON.stringify([manager.driver, pads]);
    if (now !== before) print(JSON.parse((before = now)));
  }, 16);`;

const WHEN_CONNECTED = (code) => `
  const manager = lib.installNavigatorShim();
  manager.once('gamepadconnected', async ({ gamepad: { vibrationActuator: actuator } }) => { ${code} });`;

const DIRECT = { GAMEPAD_NODE_SDL: windowsPath(join(SDL_FOLDER, 'SDL2.dll')), SDL_JOYSTICK_HIDAPI: '0' };

describe.for([
  ['native', {}],
  ['direct', DIRECT],
])('the %s driver', ([driver, env]) => {
  it('sees an Xbox pad come and go, lists it once, and has each control in its place', async () => {
    const { printed } = startProgram(WATCHER, env);
    const shows = (...pads) => soon(() => printed().at(-1)).toEqual([driver, pads]);
    await shows();
    const pad = await plug(XBOX);
    await soon(() => printed().at(-1)[1].length).toBe(1);
    await pad.rest();
    for (const [name, kind, number, pushed, rest] of XBOX_CONTROLS) {
      pad.send(kind, number, pushed);
      await shows({ [name]: 1 });
      pad.send(kind, number, rest);
    }
    await pad.detach();
    await shows();
  });

  it('reads a pad that XInput does not serve', async () => {
    const pad = await plug(PLAIN);
    const { printed } = startProgram(WATCHER, env);
    await soon(() => printed().at(-1)?.[1].length).toBe(1);
    await pad.rest();
    pad.send('button', 1, 1);
    pad.send('hat', 0, 9);
    pad.send('axis', 0, 32767);
    pad.send('axis', 1, -16384);
    await soon(() => printed().at(-1)).toEqual([driver, [{ south: 1, dpadUp: 1, dpadLeft: 1, leftX: 1, leftY: -0.5 }]]);
    await pad.detach();
    await soon(() => printed().at(-1)).toEqual([driver, []]);
    await plug({ ...PLAIN, productId: 2 });
    await soon(() => printed().at(-1)[1].length).toBe(1);
  });

  // A thread that starts in CtrlRoutine is how Windows delivers Ctrl-Break.
  const CTRL_BREAK = `const kernel = require('koffi').load('kernel32.dll');
    kernel.func('void *CreateThread(void *, size_t, void *, size_t, uint32, void *)')(null, 0, kernel.symbol('CtrlRoutine'), 1, 0, null)`;

  it.for([
    ['the end of the effect', 'actuator.pulse(1, 1)'],
    ['process.exit()', 'process.exit()'],
    ['an uncaught error', 'throw new Error("oops")'],
    ['Ctrl-Break', CTRL_BREAK],
  ])('rumbles before any press, and leaves the motors off after %s', async ([, ending]) => {
    const pad = await plug(XBOX);
    const play = `actuator.playEffect('dual-rumble', { duration: 600000, strongMagnitude: 1 }); setTimeout(() => { ${ending} }, 500);`;
    await startProgram(WHEN_CONNECTED(play), env).ended;
    await soon(() => [pad.rumbles[0], pad.rumbles.at(-1)]).toEqual([
      [65535, 0],
      [0, 0],
    ]);
  });
});

describe.for([
  ['XInput', XBOX, 0],
  ['hid.dll', PLAIN, 1],
])('%s', ([, spec, south]) => {
  async function plugForContract() {
    const { send, rest, detach, rumbles } = await plug(spec);
    return {
      rest,
      south: (isDown) => send('button', south, Number(isDown)),
      unplug: detach,
      ...(spec === XBOX && { isRumbling: () => rumbles.at(-1)?.[0] > 0 }),
    };
  }

  // Wine makes a report of each axis that moves, so these pads cannot send two in one.
  it.for(Object.keys(BACKEND_CONTRACT).filter((name) => name !== 'takes a report whole'))('%s', async (name) => {
    const folder = mkdtempSync(join(project, 'contract-'));
    const at = (file) => join(folder, file);
    for (const file of ['node/devices/contract/every-backend.js', 'wine/contract-program.js'])
      cpSync(join(root, 'test', file), at(basename(file)));
    writeFileSync(at('package.json'), '{ "type": "module" }');
    let pad, result;
    void startWindowsNode(['contract-program.js', name], { cwd: folder }).ended.then((ended) => (result = ended));
    for (let number = 0; !result; await sleep(5)) {
      if (!existsSync(at(`call-${number}`))) continue;
      const [method, ...values] = JSON.parse(readFileSync(at(`call-${number}`), 'utf8'));
      const answer = method === 'plug' ? Object.keys((pad = await plugForContract())) : await pad[method](...values);
      writeFileSync(at('answer'), JSON.stringify(answer ?? null));
      renameSync(at('answer'), at(`answer-${number++}`));
    }
    expect(result).toEqual({ status: 0, text: 'passed\n' });
  });
});

it('gives a pad the same GUID and mapping on both drivers', async () => {
  await plug(XBOX);
  // The ids of a Logitech Dual Action, which the database knows.
  await plug({ ...PLAIN, vendorId: 0x046d, productId: 0xc216, rests: [0, 0, 0, 0] });
  const list = async (env) =>
    JSON.parse((await runCli(['list', '--json'], env)).text).sort((a, b) => b.guid[28] - a.guid[28]);
  await soon(async () => (await list({})).length).toBe(2);
  const [native, direct] = [await list({}), await list(DIRECT)];
  expect(native).toMatchObject([
    { tier: 'sdl', source: 'XInput', family: 'xbox', capabilities: { rumble: true } },
    { tier: 'sdl', source: 'SDL_GameControllerDB', reason: expect.not.stringMatching(/guess/) },
  ]);
  const facts = ({ guid, buttons, axes }) => [guid.slice(0, 4), guid.slice(28), buttons, axes];
  expect(native.map(facts)).toEqual(direct.map(facts));
});

const STICK = { name: 'Test Big Stick', vendorId: 0xf00d, productId: 9, buttons: 40, rests: Array(8).fill(0) };

it('has all 8 axes and 40 buttons of a stick, numbered as SDL numbers them', async () => {
  const pad = await plug(STICK);
  const code = `const manager = new lib.GamepadManager();
    setInterval(() => {
      const { axes = [], buttons = [] } = manager.describe(0)?.raw ?? {};
      print([axes.map((value) => Math.round(value * 10)), buttons.length, buttons.indexOf(1)]);
    }, 100);`;
  const programs = [startProgram(code), startProgram(code, DIRECT)];
  for (const { printed } of programs) await soon(() => printed().at(-1)?.[1]).toBe(40);
  await pad.rest();
  STICK.rests.forEach((_, axis) => pad.send('axis', axis, (axis - 3) * 3277));
  pad.send('button', 39, 1);
  for (const { printed } of programs) await soon(() => printed().at(-1)).toEqual([[-3, -2, -1, 0, 1, 2, 3, 4], 40, 39]);
});

it.for([
  ['a stick', STICK, 39],
  ['an Xbox pad', XBOX, 0],
])('keeps the 30 ms taps of %s that is polled every 500 ms, with a pool of one thread', async ([, spec, button]) => {
  const pad = await plug(spec);
  const { printed } = startProgram(
    `const manager = new lib.GamepadManager();
    const names = () => manager.describe(0).buttons;
    let input, presses = 0;
    setInterval(async () => {
      if (!manager.getGamepads()[0]) return;
      input ??= require('gamepad-node/input').createInput({ manager, actions: { tap: ['south', names().at(-1)] } });
      input.update();
      presses += input.pressCount('tap');
      await require('node:fs/promises').stat('.');
      print(presses);
    }, 500);`,
    { UV_THREADPOOL_SIZE: '1' },
  );
  await soon(() => printed().length).toBeGreaterThan(2);
  for (let tap = 0; tap < 6; tap++) {
    for (const [value, time] of [
      [1, 30],
      [0, 170],
    ])
      await sleep(time, pad.send('button', button, value));
  }
  await soon(() => printed().at(-1)).toBe(6);
});

it('gives a line that was saved under WinMM the meaning that it had', async () => {
  const pad = await plug(STICK);
  // WinMM had Rx at 3 and the first slider at 4.
  const mappings =
    '0300abcd0df000000900000000000000,Saved,a:b1,leftx:a0,lefty:a1,rightx:a4,righty:a3~,platform:Windows,';
  const { printed } = startProgram(WATCHER.replace('Shim()', `Shim({ mappings: '${mappings}' })`));
  await soon(() => printed().at(-1)?.[1].length).toBe(1);
  await pad.rest();
  pad.send('axis', 6, 32767);
  pad.send('axis', 3, 16384);
  await soon(() => printed().at(-1)[1]).toEqual([{ rightX: 1, rightY: -0.5 }]);
});

/** Has `wrap(library, name, call)` stand between the package and each function of Windows. */
const INTERCEPT = (wrap) => `
  const koffi = require('@koromix/koffi-win32-x64/win32_x64/koffi.node'), { load } = koffi, wrap = ${wrap};
  koffi.load = (library) => ({ func: (...signature) => wrap(library, signature[1], load(library).func(...signature)) });`;

it('asks for fine timers only while it polls for a listener, and loads libraries by their full paths', async () => {
  await plug(PLAIN);
  cpSync(join(SDL_FOLDER, 'SDL2.dll'), join(project, 'SDL2.dll'));
  onTestFinished(() => rmSync(join(project, 'SDL2.dll')));
  const { printed, ended } = startProgram(
    `const calls = [], bare = new Set();
    ${INTERCEPT(`(library, name, call) => {
      if (!/^[A-Z]:/i.test(library)) bare.add(library);
      return /^time/.test(name) ? (period) => calls.push(name) && call(period) : call;
    }`)}
    const listenOnce = (manager) => {
      const listener = () => {};
      for (const step of ['on', 'off']) manager[step]('buttondown', listener);
      return calls.splice(0);
    };
    ${WHEN_CONNECTED(`const woken = listenOnce(manager);
      const polling = listenOnce(new lib.GamepadManager({ pollInterval: 4 }));
      print({ driver: manager.driver, woken, polling, bare: [...bare] });`)}`,
  );
  await ended;
  expect(printed()).toEqual([
    { driver: 'native', woken: [], polling: ['timeBeginPeriod', 'timeEndPeriod'], bare: ['kernel32.dll'] },
  ]);
});

// Wine lets no program hold a device, so Windows' answer is put in its mouth.
it('warns once of a pad that another program holds, and takes it up when that lets go', async () => {
  await plug(PLAIN);
  const { printed, ended } = startProgram(
    `let isHeld = true, hasRefused = false;
    ${INTERCEPT(`(_, name, call) => ({
      CreateFileW: (...values) => ((hasRefused = isHeld && values[1] !== 0) ? -1 : call(...values)),
      GetLastError: () => (hasRefused ? 32 : call()),
    })[name] ?? call`)}
    setTimeout(() => (isHeld = false), 3500);
    ${WHEN_CONNECTED('print(isHeld)')}
    manager.on('warning', ({ message }) => print(message));`,
  );
  await ended;
  expect(printed()).toEqual([
    expect.stringMatching(/Test Plain Pad.*another program holds it\. Close that program/),
    false,
  ]);
});

it('asks about no empty slot in a frame', async () => {
  const { printed, ended } = startProgram(`
    const calls = { sync: 0, async: 0 };
    ${INTERCEPT(`(name, _, call) => {
      return Object.assign((...values) => ((calls.sync += /xinput/.test(name)), call(...values)), { async: (...values) => (calls.async++, call.async(...values)) });
    }`)}
    const manager = new lib.GamepadManager();
    setTimeout(() => {
      manager.getGamepads();
      const atStart = calls.sync, timer = setInterval(() => manager.getGamepads(), 16);
      setTimeout(() => (clearInterval(timer), print([atStart >= 4, calls.sync - atStart, calls.async >= 4])), 3000);
    }, 2000);`);
  await ended;
  expect(printed()).toEqual([[true, 0, true]]);
});

it('reads no clock in a frame, which would allocate', async () => {
  await plug(XBOX);
  const { printed, ended } = startProgram(
    WHEN_CONNECTED(`const now = performance.now.bind(performance);
    let reads = 0;
    performance.now = () => (reads++, now());
    for (let frame = 0; frame < 100; frame++) manager.getGamepads();
    print([manager.driver, reads < 10]);`),
  );
  await ended;
  expect(printed()).toEqual([['native', true]]);
});

it("takes the messages of HIDAPI's hot-plug window", async () => {
  const { printed, ended } = startProgram(
    `const manager = new lib.GamepadManager(), user = require('koffi').load('user32.dll');
    const window = user.func('intptr_t FindWindowExA(intptr_t, intptr_t, str, str)')(-3, 0, 'SDL_HIDAPI_DEVICE_DETECTION', null);
    const isWaiting = () => user.func('int PeekMessageW(void *, intptr_t, uint32, uint32, uint32)')(Buffer.alloc(64), window, 0, 0, 0);
    user.func('int PostMessageW(intptr_t, uint32, size_t, intptr_t)')(window, 0x219, 7, 0);
    print([window !== 0, isWaiting(), manager.getGamepads() && isWaiting()]);`,
    { GAMEPAD_NODE_SDL: DIRECT.GAMEPAD_NODE_SDL },
  );
  await ended;
  expect(printed()).toEqual([[true, 1, 0]]);
});

it.for([
  ['native', {}],
  ['direct', DIRECT],
])('%s leaves XInput loaded, since a thread of its own still runs in it', async ([, env]) => {
  const { printed, ended } = startProgram(
    `
    const reader = "new (require('gamepad-node').GamepadManager)().close()";
    new (require('node:worker_threads').Worker)(reader, { eval: true }).on('exit', () => {
      const find = require('koffi').load('kernel32.dll').func('uintptr_t GetModuleHandleW(str16)');
      print({ isLoaded: find('xinput1_4.dll') !== 0 });
    });`,
    env,
  );
  expect((await ended).status).toBe(0);
  expect(printed()).toEqual([{ isLoaded: true }]);
});

it('has a command line whose advice works on Windows', async () => {
  const { status, text } = await runCli(['doctor']);
  expect([status, text]).toEqual([
    0,
    expect.stringMatching(/win32.*Driver +native.*Install SDL2 with "npx gamepad-node setup"\..*mappings/s),
  ]);
  expect(await runCli(['db', 'search', '045e:028e'])).toMatchObject({
    status: 0,
    text: expect.stringContaining('Windows'),
  });
  writeFileSync(join(project, 'old.jsonl'), readFileSync(join(root, 'test/fixtures/recording-v1.jsonl')));
  expect(await runCli(['--replay', 'old.jsonl'])).toMatchObject({
    status: 0,
    text: expect.stringContaining('buttondown'),
  });
});

describe('watch', () => {
  const NAME = 'Pad) & echo injected & (%OS%';

  async function outputOf(...command) {
    await plug({ ...PLAIN, name: NAME });
    const cli = ['node_modules/gamepad-node/bin/gamepad-node.cjs', 'watch', '--on', 'connect', '--', ...command];
    const { text } = startWindowsNode(cli, { cwd: project, env: { WINEPATH: windowsPath(dirname(windowsNode())) } });
    await expect.poll(text, { timeout: 30_000 }).toMatch(/done|gamepad-node:/);
    return text();
  }

  it("runs a batch file with its arguments, and a device's name stays text there", async () => {
    writeFileSync(join(project, 'hello.cmd'), '@echo off\r\necho %GAMEPAD_NAME%\r\necho %~1 done\r\n');
    expect(await outputOf('hello.cmd', 'two words')).toMatch(
      /^[^\n]*Pad\] \? echo injected \? \[\?OS\?\r\ntwo words done\r\n$/,
    );
  });

  it('runs npm start', async () => {
    const manifest = JSON.parse(readFileSync(join(project, 'package.json')));
    const scripts = { start: 'node -p process.env.GAMEPAD_EVENT+`_done`' };
    writeFileSync(join(project, 'package.json'), JSON.stringify({ ...manifest, scripts }));
    expect(await outputOf('npm', 'start', '--silent')).toMatch(/^connect_done$/m);
  });

  it('gives a program the name as it is', async () => {
    expect(await outputOf('node', '-p', 'process.env.GAMEPAD_NAME + " done"')).toContain(`${NAME} done`);
  });
});

it('passes the portable tests', { timeout: 900_000 }, async () => {
  const copy = scratchFolder();
  const parts = [
    'package.json',
    'package-lock.json',
    'vitest.config.js',
    'tsconfig.json',
    'src',
    'test',
    'dist',
    'docs',
  ];
  for (const part of parts) cpSync(join(root, part), join(copy, part), { recursive: true });
  execFileSync('npm', ['ci', '--include=dev', ...FOR_WINDOWS], { cwd: copy });
  // Where the tests' own binding looks for it, and the library too.
  mkdirSync(join(copy, 'node_modules/@kmamal/sdl/dist'), { recursive: true });
  const sdl = join(copy, 'node_modules/@kmamal/sdl/dist/SDL2.dll');
  cpSync(join(SDL_FOLDER, 'SDL2.dll'), sdl);
  const random = join(root, 'test/wine/process-prng.c');
  execFileSync('x86_64-w64-mingw32-gcc', ['-shared', random, '-o', join(copy, 'bcryptprimitives.dll'), '-ladvapi32']);
  const args = ['node_modules/vitest/vitest.mjs', 'run', ...ON_EVERY_SYSTEM];
  const { status, text } = await startWindowsNode(args, {
    cwd: copy,
    env: { GAMEPAD_NODE_SDL: windowsPath(sdl), WINEPATH: windowsPath(copy) },
  }).ended;
  expect([status, text]).toEqual([0, expect.stringMatching(/Tests +\d{3} passed/)]);
});

it('reads random reports as our own parser does, by every descriptor that we have', async () => {
  await bundleParsers(join(project, 'descriptors.cjs'));
  writeFileSync(join(project, 'descriptors.json'), JSON.stringify(ALL_DESCRIPTORS));
  const { printed, ended } = startProgram(readFileSync(join(root, 'test/wine/descriptors-program.cjs'), 'utf8'));
  expect(await ended).toMatchObject({ status: 0 });
  expect(printed().filter(({ controls }) => controls > 0).length).toBeGreaterThan(ALL_DESCRIPTORS.length - 2);
  expect(printed().filter(({ differences }) => differences.length > 0)).toEqual([]);
});

it('sleeps until a HID pad has input, and lets a program end all the same', async () => {
  const pad = await plug(PLAIN);
  const { printed, ended } = startProgram(`
    const intervals = [];
    const { setInterval } = globalThis;
    globalThis.setInterval = (run, interval) => (intervals.push(interval), setInterval(run, interval));
    const manager = new lib.GamepadManager().on('buttondown', ({ name }) => {
      if (name !== 'south') return;
      print({ shortestTimer: Math.min(...intervals) });
      manager.close();
    });
    print(manager.getGamepads()[0].id);`);
  await soon(printed).toEqual([expect.stringContaining('Test Plain Pad')]);
  pad.send('button', 1, 1);
  expect((await ended).status).toBe(0);
  expect(printed()[1]).toEqual({ shortestTimer: 250 });
});

it.for([
  ['a plain pad', PLAIN, 1],
  ['an XInput pad', XBOX, 0],
])('doctor --capture saves %s, and the file plays on any system', async ([, spec, bottom]) => {
  const pad = await plug(spec);
  const file = join(scratchFolder(), 'pad.json');
  const args = [
    windowsNode(),
    'node_modules/gamepad-node/bin/gamepad-node.cjs',
    'doctor',
    '--capture',
    windowsPath(file),
  ];
  const terminal = openTerminal('wine', args, {
    cwd: project,
    env: { ...base, SDL_GAMECONTROLLER_IGNORE_DEVICES_EXCEPT: undefined },
  });
  onTestFinished(() => terminal.child.kill('SIGKILL'));
  await soon(terminal.text).toMatch(/bottom face/);
  await pad.rest();
  // Wine's console garbles the screen from here on, so the steps go by time. The first takes back what waking the pad answered.
  const press = (value) => pad.send('button', bottom, value);
  const type = (keys) => terminal.type(keys);
  for (const [act, value] of [
    [() => {}],
    [type, 'b'],
    [type, 'b'],
    [press, 1],
    [press, 0],
    [type, '\r'],
    [type, '\r'],
  ]) {
    act(value);
    await sleep(700);
  }
  await terminal.ended;
  const capture = JSON.parse(readFileSync(file, 'utf8'));
  const [step] = capture.steps;
  const faultsOf = (control) =>
    findFaults({ ...capture, rest: step.released, steps: [{ ...step, control }] }, NO_MAPPINGS, () => {});
  expect([capture.platform, faultsOf('south'), faultsOf('east')]).toEqual(['win32', [], ['east moves south']]);
  expect(step.held.reports ?? step.held.state).not.toEqual(step.released.reports ?? step.released.state);
});
