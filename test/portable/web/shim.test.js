import { setTimeout as sleep } from 'node:timers/promises';
import { GamepadManager, getManager, installNavigatorShim, uninstallNavigatorShim } from 'gamepad-node';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { collectWarnings, nextTurn, openManager } from '../../support/managers.js';
import { runProgram } from '../../support/processes.js';
import { attachPad, detachAll, RAW } from '../../support/sdl-pads.js';

const install = (options) => installNavigatorShim({ driver: 'direct', ...options });
const globalNames = () => Object.getOwnPropertyNames(globalThis);

afterEach(() => {
  uninstallNavigatorShim();
  detachAll();
  vi.unstubAllGlobals();
});

describe('the globals', () => {
  it('are all restored by uninstalling, time after time', () => {
    const before = globalNames();
    attachPad();
    for (let round = 0; round < 3; round++) {
      const manager = install();
      expect([install(), getManager(), navigator.getGamepads().length, window.navigator]).toEqual([
        manager,
        manager,
        1,
        navigator,
      ]);
      uninstallNavigatorShim();
      expect([globalNames(), getManager(), manager.getGamepads()]).toEqual([before, null, []]);
    }
  });

  it('are untouched by a manager, and only getGamepads is added with window: false', () => {
    const before = globalNames();
    openManager({ driver: 'direct' });
    expect(globalNames()).toEqual(before);
    install({ window: false });
    expect(new Set(globalNames())).toEqual(new Set([...before, 'navigator']));
  });

  it('leave what exists in place, and send events through it', async () => {
    const own = {
      navigator: { userAgent: 'mine' },
      window: new EventTarget(),
      requestAnimationFrame: () => 7,
      Gamepad: class {},
    };
    for (const [name, value] of Object.entries(own)) vi.stubGlobal(name, value);
    install();
    for (const [name, value] of Object.entries(own)) expect(globalThis[name]).toBe(value);
    const connected = new Promise((resolve) => (window.ongamepadconnected = resolve));
    attachPad();
    expect((await connected).gamepad.index).toBe(0);
    uninstallNavigatorShim();
    expect([Object.getOwnPropertyNames(own.navigator), Object.getOwnPropertyNames(own.window)]).toEqual([
      ['userAgent'],
      [],
    ]);
  });

  it('get a new manager after the old one was closed, and keep their listeners', async () => {
    install().close();
    expect([getManager(), navigator.getGamepads()]).toEqual([null, []]);
    const connected = new Promise((resolve) => window.addEventListener('gamepadconnected', resolve));
    attachPad();
    install();
    expect(await connected).toBeInstanceOf(GamepadEvent);
  });

  it('warn of an option that comes too late', async () => {
    const warnings = collectWarnings(install());
    install({ ignore: ['045e'] });
    await nextTurn();
    expect(warnings).toEqual([{ code: 'OPTION_IGNORED', message: expect.stringContaining('so ignore cannot change') }]);
  });
});

describe('window events', () => {
  it('tell a late listener of the pads that were there at the start, once', async () => {
    attachPad();
    install();
    await sleep(5);
    const indices = [];
    window.addEventListener('gamepadconnected', ({ gamepad }) => indices.push(gamepad.index));
    await nextTurn();
    window.addEventListener('gamepadconnected', () => indices.push('again'));
    await nextTurn();
    expect(indices).toEqual([0]);
  });

  it('let the process go when their listeners are removed or aborted', async () => {
    const result = await runProgram(`lib.installNavigatorShim();
      const listener = () => {}, controller = new AbortController();
      window.addEventListener('gamepadconnected', listener, true);
      window.addEventListener('gamepadconnected', listener, true);
      window.removeEventListener('gamepadconnected', listener, true);
      window.addEventListener('gamepaddisconnected', listener, { signal: controller.signal });
      window.addEventListener('resize', listener);
      controller.abort();`);
    expect(result).toMatchObject({ status: 0, stderr: '' });
  });

  it('reach a game that is started with --import gamepad-node/auto', async () => {
    const code = `window.addEventListener('gamepadconnected', ({ gamepad }) => print(gamepad.mapping), { once: true });`;
    const plugIn = `data:text/javascript,import { attachPad } from "${new URL('../../support/sdl-pads.js', import.meta.url)}"; attachPad();`;
    expect(
      (await runProgram(code, { nodeArgs: ['--import', plugIn, '--import', 'gamepad-node/auto'] })).printed,
    ).toEqual(['standard']);
  });
});

it('runs animation frames in order, with one time for each frame', async () => {
  install({ driver: 'none' });
  const calls = [];
  await new Promise((resolve) => {
    requestAnimationFrame((time) => {
      calls.push(['first', time]);
      cancelAnimationFrame(cancelled);
      requestAnimationFrame((next) => resolve(calls.push(['next frame', next])));
    });
    const cancelled = requestAnimationFrame(() => calls.push(['cancelled']));
    requestAnimationFrame((time) => calls.push(['second', time]));
  });
  expect(calls.map(([name]) => name)).toEqual(['first', 'second', 'next frame']);
  expect([calls[1][1] === calls[0][1], calls[2][1] > calls[0][1]]).toEqual([true, true]);
});

describe('browser libraries, unchanged', () => {
  it('gamepad.js', async () => {
    install();
    const { GamepadListener } = await import('gamepad.js');
    const listener = new GamepadListener();
    const next = (type) => new Promise((resolve) => listener.on(type, ({ detail }) => resolve(detail)));
    listener.start();
    const pad = attachPad();
    expect(await next('gamepad:connected')).toMatchObject({ index: 0 });
    pad.button(RAW.north, true);
    expect(await next('gamepad:button')).toMatchObject({ button: 3, pressed: true });
    pad.axis(RAW.rightX, -32768);
    expect(await next('gamepad:axis')).toMatchObject({ axis: 2, value: -1 });
    pad.detach();
    expect(await next('gamepad:disconnected')).toEqual({ index: 0 });
    listener.stop();
  });

  it('gamepad-wrapper', async () => {
    install();
    const { GamepadWrapper, BUTTONS, AXES } = await import('gamepad-wrapper');
    const pad = attachPad();
    const wrapper = new GamepadWrapper((await new Promise((resolve) => (window.ongamepadconnected = resolve))).gamepad);
    pad.button(RAW.south, true);
    pad.axis(RAW.leftY, 32767);
    await new Promise(requestAnimationFrame).then(() => sleep(2));
    wrapper.update();
    expect([
      wrapper.getButtonDown(BUTTONS.STANDARD.RC_BOTTOM),
      wrapper.getAxis(AXES.STANDARD.THUMBSTICK_LEFT_Y),
    ]).toEqual([true, 1]);
  });
});

describe('bad arguments', () => {
  it.for([
    [() => new GamepadManager('direct'), 'GamepadManager: options must be an object, not "direct"'],
    [() => new GamepadManager({ drivr: 'none' }), 'unknown option "drivr"'],
    [
      () => new GamepadManager({ driver: 'sdl' }),
      'option driver must be one of auto, direct, kmamal, native, none, not "sdl"',
    ],
    [() => new GamepadManager({ pollInterval: NaN }), 'option pollInterval must be a number from 1 to 1000, not NaN'],
    [() => new GamepadManager({ ignore: [5] }), 'option ignore[0] must be'],
    [() => installNavigatorShim({ window: 0 }), 'installNavigatorShim: option window must be true or false'],
    [() => install().describe('0'), 'describe: index must be an integer'],
    [() => install().addMappings(null), 'addMappings: text must be a string, not null'],
    [() => install().on('buttonDown', () => {}), 'on: event must be one of'],
    [() => install().on('buttondown'), 'on: listener must be a function'],
    [() => install() && requestAnimationFrame(), 'requestAnimationFrame: callback must be a function'],
  ])('get a TypeError that names them: %# ', ([act, message]) => {
    expect(act).toThrow(TypeError);
    expect(act).toThrow(message);
  });

  it('include a wrong GAMEPAD_NODE_DRIVER', async () => {
    const { stderr } = await runProgram('lib.installNavigatorShim()', { env: { GAMEPAD_NODE_DRIVER: 'sdl' } });
    expect(stderr).toContain('TypeError: GAMEPAD_NODE_DRIVER must be one of');
  });
});
