// Programs that were written for the npm package, on the installed tarball and beside a built @kmamal/sdl.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { hasKmamal, root, scratchFolder } from '../support/environment.js';
import { packBuild } from '../support/tools.js';
import { newProject, SLOW, succeed, writeFiles } from './project.js';

const project = newProject({
  'es_input.cfg': `# Saved by a front end
    <inputList><inputConfig type="joystick" deviceName="Test Pad">
      <input name="start" type="button" id="0" value="1"/>
    </inputConfig></inputList>`,
});

async function outputOf(code) {
  writeFiles(project, { 'program.mjs': code });
  const { stdout, stderr } = await succeed(project, [process.execPath, 'program.mjs'], { SDL_VIDEODRIVER: 'dummy' });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

beforeAll(
  () => succeed(project, ['npm', 'install', '--prefer-offline', '--ignore-scripts', packBuild(scratchFolder())]),
  SLOW.timeout,
);

it('getSdl() says how to get @kmamal/sdl where its binary is missing', async () => {
  const message = await outputOf(`import { getSdl } from 'gamepad-node';
    try { getSdl(); } catch (error) { console.log(JSON.stringify(error.message)); }`);
  expect(message).toMatch(/^getSdl: @kmamal\/sdl did not load: .*gamepad-node setup --force/);
});

describe.skipIf(!hasKmamal)('beside a built @kmamal/sdl', () => {
  // The second is a copy that the package would not find by itself.
  const COPIES = ['@kmamal/sdl', 'own-sdl'];
  beforeAll(() => {
    for (const name of COPIES)
      cpSync(join(root, 'node_modules/@kmamal/sdl'), join(project, 'node_modules', name), { recursive: true });
  });

  it.for([
    ['sdl', '@kmamal/sdl'],
    ['* as sdl', '@kmamal/sdl'],
    ['sdl', 'own-sdl'],
  ])('a launcher with a window runs on `import %s from %j`', async ([binding, name]) => {
    const result = await outputOf(`
      import ${binding} from '${name}';
      import { setTimeout as sleep } from 'node:timers/promises';
      import * as lib from 'gamepad-node/index.js';
      import { installNavigatorShim } from 'gamepad-node';
      import { attachPad } from './sdl-pads.mjs';
      const screen = (sdl.default ?? sdl).video.createWindow({ accelerated: false });
      const entries = await lib.loadAdditionalControllerConfig('es_input.cfg');
      const manager = lib.installNavigatorShim({ sdl }).setMaxListeners(50);
      manager.startPolling(60);
      const pad = attachPad({ known: false });
      const presses = [];
      manager.prependListener('buttondown', ({ name }) => presses.push(name));
      for (let tap = 0; tap < 5; tap++) await sleep(30, manager.poll()).then(() => pad.tap(0));
      manager.stopPolling();
      const [{ guid }] = navigator.getGamepads();
      const result = {
        driver: manager.driver,
        entries: entries.length,
        presses,
        isOneModule: installNavigatorShim({ sdl }) === manager && lib.getSdl() === sdl,
        hasGuid: guid === manager.describe(0).guid,
      };
      manager.destroy();
      result.padsAfterReinstall = lib.installNavigatorShim({ sdl }).getGamepads().length;
      screen.destroy();
      console.log(JSON.stringify(result));
      process.exit();`);
    expect(result).toEqual({
      driver: 'kmamal',
      entries: 1,
      presses: Array(5).fill('start'),
      isOneModule: true,
      hasGuid: true,
      padsAfterReinstall: 1,
    });
  });

  it('getSdl() loads the installed one, and pads stay readable', async () => {
    const result = await outputOf(`
      import { getSdl, installNavigatorShim } from 'gamepad-node';
      import { attachPad } from './sdl-pads.mjs';
      installNavigatorShim({ sdl: null });
      const pad = attachPad();
      const isInstalledOne = getSdl() === (await import('@kmamal/sdl')).default;
      navigator.getGamepads();
      pad.button(0, true);
      console.log(JSON.stringify({ isInstalledOne, isPressed: navigator.getGamepads()[0].buttons[0].pressed }));
      process.exit();`);
    expect(result).toEqual({ isInstalledOne: true, isPressed: true });
  });
});
