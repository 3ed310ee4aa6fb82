// Keys from a real pseudo-terminal, and from a real window of @kmamal/sdl.
import { expect, it, onTestFinished } from 'vitest';
import { hasKmamal } from '../../support/environment.js';
import { runProgram } from '../../support/processes.js';
import { openTerminal } from '../../support/pty.js';

const GAME = `
  import { createInput } from 'gamepad-node/input';
  const actions = { jump: [{ key: 'Space' }], quit: [{ key: 'KeyQ' }], crash: [{ key: 'KeyX' }], exit: [{ key: 'KeyE' }], twice: [{ key: 'KeyT' }] };
  const input = createInput({ actions, keyboard: process.stdin, mouse: process.stdin });
  function terminateTwice() {
    const terminate = () => process.kill(process.pid, 'SIGTERM'), write = process.stdout.write.bind(process.stdout);
    process.stdout.write = (text) => (terminate(), write(text));
    terminate();
  }
  const timer = setInterval(() => {
    input.update();
    if (input.justReleased('jump')) console.log('landed');
    if (input.held('crash')) throw new Error('oops');
    if (input.held('exit')) process.exit(3);
    if (input.held('twice')) terminateTwice();
    if (input.held('quit')) input.close(), clearInterval(timer);
  }, 10);
  console.log('ready', process.pid);`;

it.for([
  ['close()', (terminal) => terminal.type('q'), 0],
  ['process.exit()', (terminal) => terminal.type('e'), 3],
  ['an uncaught error', (terminal) => terminal.type('x'), 1],
  ['Ctrl-C', (terminal) => terminal.type('\x03'), 130],
  ["Ctrl-C in kitty's protocol", (terminal) => terminal.type('\x1b[99;5u'), 130],
  ['SIGTERM', (terminal) => process.kill(Number(/ready (\d+)/.exec(terminal.text())[1]), 'SIGTERM'), 143],
  ['a signal that is repeated meanwhile', (terminal) => terminal.type('t'), 143],
])('a terminal gives keys, and is restored after %s', async ([, end, status]) => {
  const script = '"$0" --input-type=module -e "$1"; echo "status $?"; stty -a | grep -o ".icanon"';
  const terminal = openTerminal('sh', ['-c', script, process.execPath, GAME], {
    env: { NO_COLOR: '1', FORCE_COLOR: undefined },
    rows: 50,
  });
  onTestFinished(() => terminal.child.kill('SIGKILL'));
  await expect.poll(terminal.text).toContain('ready');
  const modes = () => [terminal.screen.modes.sendFocusMode, terminal.screen.modes.mouseTrackingMode];
  expect(modes()).toEqual([true, 'any']);
  terminal.type(' ');
  await expect.poll(terminal.text).toContain('landed');
  end(terminal);
  await terminal.ended;
  expect([terminal.text(), modes()]).toEqual([expect.stringContaining(`status ${status}\n icanon`), [false, 'none']]);
  expect(['\x1b[>15u', '\x1b[<u'].map((sequence) => terminal.output.split(sequence).length - 1)).toEqual([1, 1]);
});

it.skipIf(!hasKmamal)('a window of @kmamal/sdl gives keys and the mouse', async () => {
  const { printed } = await runProgram(
    `const window = (await import('@kmamal/sdl')).default.video.createWindow({ accelerated: false });
    const actions = { up: [{ key: 'KeyW' }], fire: [{ mouse: 'right' }], zoom: [{ wheel: 'up' }] };
    const input = (await import('gamepad-node/input')).createInput({ actions, keyboard: window });
    const sdl = (await import('./test/support/sdl-pads.js')).rawSdl();
    // SDL_KEYDOWN with a scancode, SDL_MOUSEBUTTONDOWN with a button, and SDL_MOUSEWHEEL with a y, whole and as a float.
    for (const words of [[0x300, 0, window.id, 1, 26, 119], [0x401, 0, window.id, 0, 0x103], [0x403, 0, window.id, 0, 0, 1, 0, 0, 0x3f800000]])
      sdl.PushEvent(Uint32Array.from({ length: 14 }, (_, at) => words[at] ?? 0));
    const read = async () => (await sleep(100), input.update(), print(Object.keys(actions).map((name) => input.held(name))));
    await read();
    window.destroy();
    await read();
    input.close();`,
    { env: { SDL_VIDEODRIVER: 'dummy' } },
  );
  expect(printed).toEqual([
    [true, true, true],
    [false, false, false],
  ]);
});

function openShell(program) {
  const terminal = openTerminal('bash', ['--norc', '-i'], {
    env: { PROGRAM: program, PS1: '$ ', NO_COLOR: '1' },
    rows: 50,
  });
  onTestFinished(() => terminal.child.kill('SIGKILL'));
  terminal.type(`${process.execPath} --input-type=module -e "$PROGRAM"\r`);
  return terminal;
}

it('stays restored after Ctrl-Z and bg, and is taken again by fg', async () => {
  const terminal = openShell(GAME);
  const mouse = () => terminal.screen.modes.mouseTrackingMode;
  await expect.poll(terminal.text).toMatch(/ready \d/);
  terminal.type('\x1a');
  await expect.poll(terminal.text).toContain('Stopped');
  terminal.type('bg; sleep 0.5; echo "waited $?"\r');
  await expect.poll(terminal.text).toContain('waited 0');
  expect(mouse()).toBe('none');
  terminal.type('fg\r');
  await expect.poll(mouse).toBe('any');
  terminal.type(' ');
  await expect.poll(terminal.text).toMatch(/^landed/m);
});

it('lends the terminal to a readline prompt between pause() and resume()', async () => {
  const terminal = openShell(`
    import { createInterface } from 'node:readline/promises';
    import { createInput } from 'gamepad-node/input';
    const input = createInput({ actions: { jump: [{ key: 'Space' }], accept: [{ key: 'Enter' }] }, keyboard: process.stdin, mouse: process.stdin });
    setInterval(() => (input.update(), ['jump', 'accept'].forEach((it) => input.justPressed(it) && console.log('did', it))), 10);
    input.pause();
    const prompt = createInterface(process.stdin, process.stdout);
    const name = await prompt.question('Name? ');
    prompt.close();
    input.resume();
    console.log('hello', name);`);
  await expect.poll(terminal.text).toContain('Name?');
  expect(terminal.screen.modes.mouseTrackingMode).toBe('none');
  terminal.type('A b\r');
  await expect.poll(terminal.text).toContain('hello A b');
  terminal.type(' ');
  await expect.poll(() => terminal.text().match(/did \w+/g)).toEqual(['did jump']);
});
