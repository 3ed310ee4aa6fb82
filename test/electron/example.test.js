// The ways into Electron that the guide shows. The pads are SDL's virtual joysticks.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { electronPath, inMain, installExample, runElectron, runIn } from './electron.js';

describe.skipIf(!electronPath)('in Electron', () => {
  let project;
  beforeAll(() => void (project = installExample()));

  it.for([
    ['cjs', 'dist/main.cjs'],
    ['esm', 'dist/main.mjs'],
  ])('the example, bundled as %s, shows a press and rumbles', async ([format, main]) => {
    runIn(project, [process.execPath, 'build.js', format]);
    const env = { TEST_MAIN: join(project, main), TEST_SDL_PADS: join(project, 'sdl-pads.js') };
    const { status, stdout } = await runElectron(project, 'watch-page.cjs', env);
    expect([status, stdout]).toEqual([0, expect.stringContaining('held: south')]);
  });

  it('the ready preload serves a page that no bundler has touched, and gives it nothing of Node', async () => {
    const script = `import { receiveFromMain } from './node_modules/gamepad-node/dist/browser/electron.js'; receiveFromMain();`;
    writeFileSync(join(project, 'plain.html'), `<script type="module">${script}</script>`);
    const printed = await inMain(
      project,
      `const [manager, pad] = [new GamepadManager(), attachPad()];
      const preload = process.getBuiltinModule('node:module').createRequire(here('./')).resolve('gamepad-node/electron/preload');
      const window = await openWindow(manager, { preload, page: 'plain.html' });
      pad.button(RAW.east, true);
      await until(() => isHeld(window));
      print(await inPage(window, '[navigator.getGamepads()[0].mapping, typeof require, Object.keys(gamepadNodePort)]'));`,
    );
    expect(printed).toEqual([['standard', 'undefined', ['send', 'listen']]]);
  });

  it('a utility process reads a pad, and shares it with the main process', async () => {
    writeFileSync(
      join(project, 'utility.js'),
      `import { GamepadManager } from 'gamepad-node';
      import { shareGamepads } from 'gamepad-node/bridge';
      import { attachPad, RAW } from './sdl-pads.js';
      const manager = new GamepadManager();
      const pad = attachPad({ onCommand: ([, strong]) => pad.button(RAW.north, strong > 0) });
      shareGamepads(manager, process.parentPort);`,
    );
    const printed = await inMain(
      project,
      `const child = utilityProcess.fork(here('utility.js'));
      const receiver = receiveGamepads(child);
      const [{ gamepad }] = await once(receiver, 'gamepadconnected');
      void gamepad.vibrationActuator.pulse(1, 5000);
      print((await once(receiver, 'buttondown'))[0].name);
      child.kill();
      await once(receiver, 'gamepaddisconnected');
      print(navigator.getGamepads().filter(Boolean));`,
    );
    expect(printed).toEqual(['north', []]);
  });
});
