// web-platform-tests' own check of the interfaces, from the copy in wpt-runner.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runProgram } from '../support/processes.js';
import { toolFile } from '../support/tools.js';
import { SLOW } from './project.js';

it('idlharness fails only where the docs list a departure', SLOW, async () => {
  const scripts = ['testharness.js', 'webidl2/lib/webidl2.js', 'idlharness.js'].map((name) =>
    toolFile('wpt-runner@5', `testharness/${name}`),
  );
  const { printed, stderr } = await runProgram(`
    const { readFileSync } = await import('node:fs'), { runInThisContext } = await import('node:vm');
    const idlOf = (name) => readFileSync('node_modules/@webref/idl/' + name + '.idl', 'utf8');
    lib.installNavigatorShim({ driver: 'none' });
    (await import('gamepad-node/virtual')).createVirtualGamepad();
    globalThis.self = globalThis;
    for (const path of ${JSON.stringify(scripts)}) runInThisContext(readFileSync(path, 'utf8'), path);
    // By this the harness takes the scope for a page's.
    globalThis.Window = class Window { static [Symbol.hasInstance] = (value) => value === globalThis };
    add_completion_callback((tests) => print(tests.map(({ name, status, message }) => [name, status, message])));
    const all = new IdlArray();
    all.add_idls(idlOf('gamepad'));
    for (const name of ['html', 'dom']) all.add_dependency_idls(idlOf(name));
    const pad = 'navigator.getGamepads()[0]';
    all.add_objects({
      Gamepad: [pad], GamepadButton: [pad + '.buttons[0]'], GamepadHapticActuator: [pad + '.vibrationActuator'],
      GamepadEvent: ['new GamepadEvent("gamepad")'], Navigator: ['navigator'],
    });
    all.test();
    done();`);
  expect([stderr, printed.length]).toEqual(['', 1]);
  const failed = printed[0].filter(([, status]) => status !== 0);
  const departures = readFileSync('docs/browser-differences.md', 'utf8').split('## Departures from the spec')[1];
  const interfaces = [...new Set(failed.map(([name]) => name.split(' ')[0]))];
  expect([printed[0].length > 80, interfaces.sort()]).toEqual([
    true,
    ['HTMLBodyElement', 'HTMLFrameSetElement', 'Navigator'],
  ]);
  expect(interfaces.filter((name) => !departures.includes(`\`${name}\``))).toEqual([]);
});
