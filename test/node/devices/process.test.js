// Behaviour that only a whole process shows: loading, lifetime, exits and threads.
import { describe, expect, it, onTestFinished } from 'vitest';
import { SDL_DRIVER as driver, hasKmamal } from '../../support/environment.js';
import { parseLines, runProgram, startProgram } from '../../support/processes.js';

describe(`a process on the ${driver} driver`, () => {
  const env = { GAMEPAD_NODE_DRIVER: driver };
  const PLAY = `navigator.getGamepads()[0].vibrationActuator.playEffect('dual-rumble', { duration: 20000, strongMagnitude: 1 });`;
  const RUMBLING = `
    const manager = lib.installNavigatorShim();
    attachPad({ onCommand: print });
    ${PLAY}`;
  const ON_THEN_OFF = [
    ['rumble', 65535, 0],
    ['rumble', 0, 0],
  ];

  it('prints nothing and exits by itself when nobody listens', async () => {
    const code = `lib.installNavigatorShim().on('warning', print); attachPad(); print(navigator.getGamepads().length);`;
    expect(await runProgram(code, { env })).toMatchObject({ printed: [1], stderr: '', status: 0 });
  });

  it.for([
    ['a manager listener', `manager.once('buttondown', () => print('woke')); later(() => pad.button(0, true));`],
    [
      'a window listener',
      `window.addEventListener('gamepaddisconnected', () => print('woke'), { once: true }); later(pad.detach);`,
    ],
    [
      'a handler',
      `window.ongamepaddisconnected = () => { print('woke'); window.ongamepaddisconnected = null; }; later(pad.detach);`,
    ],
    ['a frame', `requestAnimationFrame(() => print('woke'));`],
    ['an effect', `navigator.getGamepads()[0].vibrationActuator.pulse(1, 50).then(() => print('woke'));`],
  ])('stays alive for %s and no longer', async ([, code]) => {
    const prelude = `const pad = attachPad(), manager = lib.installNavigatorShim(), later = (act) => setTimeout(act, 100).unref();`;
    expect(await runProgram(prelude + code, { env })).toMatchObject({ printed: ['woke'], stderr: '', status: 0 });
  });

  it('starts a timer only for a listener, and a fast one only for input', async () => {
    const { printed } = await runProgram(
      `attachPad();
      const manager = lib.installNavigatorShim(), running = new Map(), { setInterval, clearInterval } = globalThis;
      globalThis.setInterval = (run, time) => { const timer = setInterval(run, time); running.set(timer, time); return timer; };
      globalThis.clearInterval = (timer) => { running.delete(timer); clearInterval(timer); };
      for (const step of [() => manager.getGamepads(), () => manager.on('gamepadconnected', () => {}), () => manager.on('axismove', () => {}), () => manager.removeAllListeners()]) {
        step();
        print([...running.values()]);
      }`,
      { env },
    );
    expect(printed).toEqual([[], [250], [4], []]);
  });

  it('surfaces the error of a listener and still delivers everything else', async () => {
    const { printed } = await runProgram(
      `process.on('uncaughtException', (error) => print(error.message));
      const pad = attachPad(), manager = new lib.GamepadManager();
      manager.on('buttondown', () => { throw new Error('oops'); });
      manager.on('buttondown', ({ name }) => print(name));
      pad.tap(0); pad.tap(1); manager.getGamepads();
      await sleep(1);
      pad.tap(2); manager.getGamepads(); manager.close();`,
      { env },
    );
    expect(printed).toEqual(['south', 'east', 'oops', 'oops', 'west', 'oops']);
  });

  it.for([
    ['process.exit(0)', 0],
    ['process.exit(3)', 3],
    ['throw new Error("oops")', 1],
  ])('stops the motors on %s', async ([ending, status]) => {
    expect(await runProgram(RUMBLING + ending, { env })).toMatchObject({ printed: ON_THEN_OFF, status });
  });

  it.for(['SIGINT', 'SIGTERM'])('stops the motors on %s and still dies of it', async (signal) => {
    const program = startProgram(RUMBLING + `print('ready');`, { env });
    await expect.poll(() => program.output.stdout).toContain('ready');
    program.child.kill(signal);
    const result = await program.ended;
    expect([result.signal, parseLines(result.stdout).at(-1)]).toEqual([signal, ['rumble', 0, 0]]);
  });

  it('stops the motors on a signal that comes as they start, and on its repeat that comes as they stop', async () => {
    const code = `lib.installNavigatorShim();
      attachPad({ onCommand: (command) => { process.kill(process.pid, 'SIGINT'); print(command); } });
      ${PLAY}`;
    expect(await runProgram(code, { env })).toMatchObject({ printed: ON_THEN_OFF, signal: 'SIGINT' });
  });

  it("stops an effect that the program's signal handler started, on the next signal", async () => {
    const code = `${RUMBLING} const interrupt = () => process.kill(process.pid, 'SIGINT');
      process.once('SIGINT', () => {
        ${PLAY}
        setTimeout(interrupt, 50);
      });
      interrupt();`;
    expect(await runProgram(code, { env })).toMatchObject({
      printed: [...ON_THEN_OFF, ...ON_THEN_OFF],
      signal: 'SIGINT',
    });
  });

  it('still updates SDL after the stop on a starved machine, modelled as time that passes with no work done', async () => {
    const code = `const manager = new lib.GamepadManager(), sdl = (await import('./test/support/sdl-pads.js')).rawSdl();
      // Only an update makes SDL show this press.
      const pad = attachPad({ onCommand: ([, strong]) => pad.button(0, strong === 0) }), joystick = sdl.JoystickOpen(0);
      manager.getGamepads()[0].vibrationActuator.pulse(1, 20000);
      let time = performance.now();
      performance.now = () => (time += 1000);
      manager.close();
      print(sdl.JoystickGetButton(joystick, 0));`;
    expect((await runProgram(code, { env })).printed).toEqual([1]);
  });

  it('leaves a signal to a program that handles it', async () => {
    const code = `${RUMBLING} process.on('SIGINT', () => { print('handled'); manager.close(); }); process.kill(process.pid, 'SIGINT');`;
    expect(await runProgram(code, { env })).toMatchObject({ printed: [...ON_THEN_OFF, 'handled'], status: 0 });
  });

  it("is safe to read from the program's own exit listener", async () => {
    const code = `lib.installNavigatorShim(); attachPad(); navigator.getGamepads(); process.on('exit', () => print(navigator.getGamepads().length));`;
    expect(await runProgram(code, { env })).toMatchObject({ printed: [1], status: 0 });
  });

  it("sets SDL's hints, but not over the user's", async () => {
    const names = [
      'SDL_GAMECONTROLLER_USE_BUTTON_LABELS',
      'SDL_JOYSTICK_THREAD',
      'SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS',
      'SDL_JOYSTICK_RAWINPUT',
    ];
    const code = `new lib.GamepadManager(); const { rawSdl } = await import('./test/support/sdl-pads.js');
      print(${JSON.stringify(names)}.map((name) => rawSdl().GetHint(name)));`;
    expect((await runProgram(code, { env })).printed).toEqual([['0', '1', '1', '0']]);
    expect(
      (await runProgram(code, { env: { ...env, [names[0]]: '1', [names[1]]: '0', [names[3]]: '1' } })).printed,
    ).toEqual([['1', '0', '1', '1']]);
  });

  it.skipIf(!hasKmamal).for(['before', 'after'])(
    'shares every event with a game that imports @kmamal/sdl %s',
    async (when) => {
      const load = `const sdl = (await import('@kmamal/sdl')).default;`;
      const result = await runProgram(
        `${when === 'before' ? load : ''} const manager = new lib.GamepadManager(); ${when === 'after' ? load : ''}
      manager.getGamepads();
      const ours = [], theirs = [];
      sdl.joystick.on('deviceAdd', () => theirs.push('added'));
      const pad = attachPad();
      manager.getGamepads();
      const joystick = sdl.joystick.openDevice(sdl.joystick.devices[0]), controller = sdl.controller.openDevice(sdl.controller.devices[0]);
      joystick.on('buttonDown', ({ button }) => { theirs.push(button); manager.getGamepads(); });
      controller.on('buttonDown', ({ button }) => theirs.push(button));
      manager.on('buttondown', ({ name }) => ours.push(name));
      pad.tap(0); manager.getGamepads();
      pad.tap(1); void joystick.buttons;
      pad.button(2, true); void joystick.buttons; void joystick.buttons;
      await sleep(10);
      manager.close();
      pad.button(3, true); void joystick.buttons;
      print([ours, theirs.map(String).sort()]);
      process.exit(0);`,
        { env: { ...env, SDL_VIDEODRIVER: 'dummy' } },
      );
      expect(result.printed).toEqual([
        [
          ['south', 'east', 'west'],
          ['0', '1', '2', '3', 'a', 'added', 'b', 'x', 'y'],
        ],
      ]);
    },
  );

  it.skipIf(!hasKmamal)('tells a game that uses @kmamal/sdl of several plugs between two of its pumps', async () => {
    const code = `const manager = new lib.GamepadManager(), sdl = (await import('@kmamal/sdl')).default;
      const plug = (name) => [attachPad({ name }), manager.getGamepads()][0];
      const names = () => sdl.joystick.devices.map(({ name }) => name);
      const pads = ['A', 'B', 'C'].map(plug);
      print(names());
      const opened = [0, 2].map((at) => sdl.joystick.openDevice(sdl.joystick.devices[at]));
      // From the end, since it goes by list position and throws when the first of several open ones leaves.
      for (const pad of [pads[2], pads[1]]) pad.detach();
      manager.getGamepads();
      print([names(), opened.map(({ closed }) => closed)]);
      process.exit(0);`;
    expect((await runProgram(code, { env: { ...env, SDL_VIDEODRIVER: 'dummy' } })).printed).toEqual([
      ['A', 'B', 'C'],
      [['A'], [false, true]],
    ]);
  });

  it.skipIf(!hasKmamal)('finds a first pad that a game lists through @kmamal/sdl before we poll', async () => {
    const code = `const manager = new lib.GamepadManager().on('buttondown', ({ name }) => print(name));
      const sdl = (process.getBuiltinModule('node:module')).createRequire(process.cwd() + '/')('@kmamal/sdl');
      const pad = attachPad();
      print([sdl.joystick.devices.length, manager.getGamepads().length]);
      await sleep(1);
      pad.tap(1);
      void sdl.joystick.devices;
      manager.getGamepads();
      manager.close();`;
    expect((await runProgram(code, { env: { ...env, SDL_VIDEODRIVER: 'dummy' } })).printed).toEqual([[1, 1], 'east']);
  });

  it.skipIf(!hasKmamal)("leaves @kmamal/sdl's event pump as it was after a close", async () => {
    const code = `const require = process.getBuiltinModule('node:module').createRequire(process.cwd() + '/');
      const isWrapped = () => !String(require('./node_modules/@kmamal/sdl/dist/sdl.node').events_poll).includes('[native code]');
      const manager = new lib.GamepadManager({ driver: 'direct' });
      await import('@kmamal/sdl');
      const whileOpen = isWrapped();
      manager.close();
      print({ whileOpen, afterClose: isWrapped() });`;
    const { printed } = await runProgram(code, { env: { ...env, SDL_VIDEODRIVER: 'dummy' } });
    expect(printed).toEqual([{ whileOpen: true, afterClose: false }]);
  });

  it.skipIf(!hasKmamal)('loses no tap to a game that imports @kmamal/sdl and pumps before our next poll', async () => {
    const code = `const pad = attachPad(), manager = new lib.GamepadManager().on('buttondown', ({ name }) => print(name));
      const sdl = (process.getBuiltinModule('node:module')).createRequire(process.cwd() + '/')('@kmamal/sdl');
      pad.tap(1);
      void sdl.joystick.devices;
      manager.getGamepads();
      manager.close();`;
    expect((await runProgram(code, { env: { ...env, SDL_VIDEODRIVER: 'dummy' } })).printed).toEqual(['east']);
  });
});

describe('loading', () => {
  const NATIVE = `print(process.report.getReport().sharedObjects.filter((path) => /koffi|sdl/i.test(path)).length > 0);`;

  it("reads a first pad without Node's crypto, which is slow to load", async () => {
    const { printed } = await runProgram(`
      const { Module } = await import('node:module');
      const [required, { require }] = [new Set(), Module.prototype];
      Module.prototype.require = function (name) {
        return required.add(name), require.call(this, name);
      };
      attachPad();
      const manager = new lib.GamepadManager({ driver: 'direct' });
      print({ pads: manager.getGamepads().length, crypto: required.has('node:crypto') });
      print({ hasId: Boolean(manager.describe(0).deviceId), crypto: required.has('node:crypto') });
      manager.close();`);
    expect(printed).toEqual([
      { pads: 1, crypto: false },
      { hasId: true, crypto: true },
    ]);
  });

  it('loads no native code on import, nor for the driver "none"', async () => {
    const code = `${NATIVE} lib.installNavigatorShim({ driver: 'none' }); ${NATIVE} new lib.GamepadManager(); ${NATIVE}`;
    expect(await runProgram(code)).toMatchObject({ printed: [false, false, true], stderr: '' });
  });

  it.for(['gamepad-node', 'gamepad-node/auto'])('gives import all that require gets of %s', async (name) => {
    const code = `const { default: whole, ...named } = await import('${name}');
      const required = (await import('node:module')).createRequire(process.cwd() + '/')('${name}');
      print([whole === required, Object.keys(required).filter((key) => named[key] !== required[key])]);`;
    expect((await runProgram(code)).printed).toEqual([[true, []]]);
  });

  it('prefers the direct driver, and starts neither video nor audio', async () => {
    const code = `print(new lib.GamepadManager().driver); print((await import('./test/support/sdl-pads.js')).rawSdl().WasInit(0x30));`;
    expect((await runProgram(code)).printed).toEqual(['direct', 0]);
  });

  it('warns once, with a command, on a system that has neither SDL nor a native driver', async () => {
    const code = `const require = process.getBuiltinModule('node:module').createRequire(process.cwd() + '/');
      require('koffi');
      // As after an install with no optional dependencies, also on a real Mac.
      require.cache[require.resolve('node-hid')] = { loaded: true, get exports() { throw new Error('no node-hid'); } };
      Object.defineProperty(process, 'platform', { value: 'darwin' });
      process.getBuiltinModule('node:worker_threads').isMainThread = false;
      const manager = new lib.GamepadManager().on('warning', ({ code, message }) => print([manager.driver, code, message]));`;
    expect((await runProgram(code, { env: { GAMEPAD_NODE_SDL: '/nowhere/sdl.so' } })).printed).toEqual([
      ['none', 'NO_DRIVER', expect.stringMatching(/did not load.*"npx gamepad-node setup" or "brew install sdl2"/)],
    ]);
  });

  it('throws for a driver that was asked for by name and cannot start', async () => {
    const result = await runProgram(`new lib.GamepadManager({ driver: 'direct' })`, {
      env: { GAMEPAD_NODE_SDL: '/nowhere/sdl.so' },
    });
    expect(result.stderr).toMatch(
      /The direct driver cannot start: SDL2 did not load from GAMEPAD_NODE_SDL="\/nowhere\/sdl.so".*Install SDL2/,
    );
    expect(result.status).toBe(1);
  });
});

it.for([
  ['SIGINT', 'await'],
  ['SIGTERM', ''],
])('%s ends a loop that polls and never yields, once its rumble has finished', async ([signal, wait]) => {
  const { child, output, ended } = startProgram(`
    attachPad();
    const manager = new lib.GamepadManager();
    ${wait} manager.getGamepads()[0].vibrationActuator.pulse(1, 20);
    while (process.listenerCount('${signal}') > 0) manager.getGamepads();
    print('finished');
    for (;;) manager.getGamepads();`);
  onTestFinished(() => child.kill('SIGKILL'));
  await expect.poll(() => output.stdout).toMatch('finished');
  child.kill(signal);
  expect((await ended).signal).toBe(signal);
});

describe('a worker', () => {
  const inWorker = (code) => `
    const { Worker } = await import('node:worker_threads');
    const worker = new Worker(${JSON.stringify(`const { parentPort } = require('node:worker_threads'), lib = require('gamepad-node'); ${code}`)}, { eval: true, execArgv: [] });
    const next = () => new Promise((resolve) => worker.once('message', resolve));`;

  it('takes the native driver by default, and leaks no descriptor when it is terminated', async () => {
    const round = inWorker(`parentPort.postMessage(new lib.GamepadManager().driver); setInterval(() => {}, 1000);`);
    const { printed } = await runProgram(`for (const _ of [1, 2, 3]) { ${round}
      const driver = await next();
      await worker.terminate();
      print([driver, process.getBuiltinModule('node:fs').readdirSync('/dev/fd').length]); }`);
    expect(printed).toEqual(Array(3).fill(['native', printed[0][1]]));
  });

  it('can use the direct driver, and stays right while another thread takes events', async () => {
    const result = await runProgram(
      `const pad = attachPad({ rumble: false }), manager = new lib.GamepadManager();
      ${inWorker(`const manager = new lib.GamepadManager({ driver: 'direct' });
        parentPort.on('message', () => parentPort.postMessage(manager.getGamepads().map((pad) => pad && pad.buttons[0].pressed)));
        parentPort.postMessage(manager.driver);`)}
      const ask = () => (worker.postMessage(0), next());
      print(await next());
      pad.button(0, true);
      print([await ask(), manager.getGamepads()[0].buttons[0].pressed]);
      pad.detach();
      print([manager.getGamepads(), await ask()]);
      await worker.terminate();`,
    );
    expect(result.printed).toEqual(['direct', [[true], true], [[null], [null]]]);
  });

  it('falls back to the native driver, in silence, when there is no SDL at all', async () => {
    const result = await runProgram(
      `${inWorker(`const manager = lib.installNavigatorShim(), warnings = [];
        manager.on('warning', ({ code, message }) => warnings.push(code, message));
        setTimeout(() => parentPort.postMessage([manager.driver, navigator.getGamepads(), warnings]), 5);`)} print(await next());`,
      { env: { GAMEPAD_NODE_SDL: '/nowhere/sdl.so' } },
    );
    expect(result.printed).toEqual([['native', [], []]]);
  });
});
