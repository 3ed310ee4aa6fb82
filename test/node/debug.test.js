import { expect, it } from 'vitest';
import { runProgram } from '../support/processes.js';

const PROGRAM = `
  attachPad({ name: 'Good\\x1b[2JPad' });
  attachPad({ name: 'Desk Mouse', known: false });
  const manager = new lib.GamepadManager();
  process.stderr.write('frames\\n');
  for (let frame = 0; frame < 100; frame++) manager.getGamepads();`;

const logOf = async (env, program = PROGRAM) => (await runProgram(program, { env })).stderr;

it('logs the driver, each device and its mapping, as plain text and never in a frame', async () => {
  const log = await logOf({ NODE_DEBUG: 'gamepad-node' });
  expect(log).toMatch(/^GAMEPAD-NODE \d+: trying the direct driver$/m);
  expect(log).toContain('the direct driver runs on SDL 2.');
  expect(log).toContain('found "Good?[2JPad" (1209:0001), GUID ');
  expect(log).toContain('mapped "Good?[2JPad" (1209:0001) in tier sdl, from SDL.');
  expect(log).toContain('passed over "Desk Mouse" (1209:0002): its name says');
  expect(log).toMatch(/frames\n$/);
});

it('logs why a driver did not start, which a program is otherwise not told', async () => {
  const log = await logOf({ NODE_DEBUG: 'gamepad-node', GAMEPAD_NODE_SDL: '/nowhere' }, 'new lib.GamepadManager()');
  expect(log).toMatch(/could not load \/nowhere: .*\n.*could not start the direct driver: SDL2 did not load/);
  expect(log).toMatch(/the (kmamal|native) driver runs/);
});

it.for([
  { sections: undefined, isOn: false },
  { sections: 'gamepad', isOn: false },
  { sections: 'other,GAMEPAD-NODE', isOn: true },
  { sections: 'gamepad*', isOn: true },
])('with NODE_DEBUG=$sections the log is on: $isOn', async ({ sections, isOn }) => {
  expect(await logOf({ NODE_DEBUG: sections })).toEqual(isOn ? expect.stringContaining('found') : 'frames\n');
});
