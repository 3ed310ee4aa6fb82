import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { activeControls, collectWarnings, logEvents, nextTurn, openManager } from '../../support/managers.js';
import { runProgram } from '../../support/processes.js';
import { esFile } from '../../support/profiles.js';
import { attachPad, detachAll } from '../../support/sdl-pads.js';

afterEach(() => {
  detachAll();
  vi.unstubAllEnvs();
});

function save(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

function connect(options) {
  const pad = attachPad({ known: false, buttons: 12, axes: 4 });
  const manager = openManager({ driver: 'direct', ...options });
  return { pad, manager, guid: manager.describe(0).guid };
}

it('applies addMappings to a connected pad at once, with events for what is held', async () => {
  const { pad, manager, guid } = connect();
  const log = logEvents(manager, ['buttondown', 'buttonup']);
  const { vibrationActuator } = manager.getGamepads()[0];
  pad.button(1, true);
  pad.axis(0, 32767);
  expect(manager.addMappings(`${guid},Mine,y:b1,misc1:b2,`)).toEqual({ mappings: 1, problems: [] });
  expect([activeControls(manager), manager.describe(0).tier]).toEqual([{ north: 1, extraAxis1: 1 }, 'user']);
  expect(log).toEqual(['buttondown 0 south', 'buttonup 0 south', 'buttondown 0 north']);
  pad.button(2, true);
  expect(manager.getGamepads()[0]).toMatchObject({ vibrationActuator, buttons: { length: 28, 17: { pressed: true } } });
});

it.runIf(process.platform === 'linux')("takes each of the user's sources over the ones before it", () => {
  const { pad, guid } = connect();
  pad.button(0, true);
  const folder = scratchFolder();
  vi.stubEnv('HOME', folder);
  vi.stubEnv('XDG_CONFIG_HOME', folder);
  const line = (control) => `${guid},Mine,${control}:b0,`;
  const options = {};
  const steps = [
    () =>
      save(
        join(folder, '.emulationstation/es_input.cfg'),
        esFile({ name: 'Test Pad', guid: null }, ['start button 0 1']),
      ),
    () => save(join(folder, 'gamepad-node/mappings.txt'), Buffer.from(`\uFEFF${line('a')}\r\n`, 'utf16le')),
    () => vi.stubEnv('SDL_GAMECONTROLLERCONFIG_FILE', save(join(folder, 'named.txt'), line('b'))),
    () => vi.stubEnv('SDL_GAMECONTROLLERCONFIG', line('y')),
    () => (options.mappings = line('guide')),
  ];
  const results = steps.map((step) => {
    step();
    const manager = openManager({ driver: 'direct', ...options });
    return [Object.keys(activeControls(manager)).join(), manager.describe(0).source.replace(folder, '')];
  });
  expect(results).toEqual([
    ['start', '/.emulationstation/es_input.cfg'],
    ['south', '/gamepad-node/mappings.txt'],
    ['east', '/named.txt'],
    ['north', 'SDL_GAMECONTROLLERCONFIG'],
    ['home', 'the mappings option'],
  ]);
});

const PLATFORM = { win32: 'Windows', darwin: 'Mac OS X' }[process.platform] ?? 'Linux';

it.for(['default,Any,y:b0', 'default,Any,y:b0,', `default,Any,y:b0,platform:${PLATFORM},`])(
  'does not take %s, which SDL gives to every device, for SDL knowing the pad',
  async (line) => {
    const { printed } = await runProgram(
      `const { rawSdl } = await import('./test/support/sdl-pads.js');
      const manager = new lib.GamepadManager({ driver: 'direct' });
      rawSdl().GameControllerAddMapping('ff000000091200000300000000007600,Listed,a:b0,');
      for (const productId of [2, 3]) attachPad({ known: false, productId });
      print([0, 1].map((index) => manager.describe(index).source));`,
      { env: { SDL_GAMECONTROLLERCONFIG: line } },
    );
    expect(printed).toEqual([['SDL_GAMECONTROLLERCONFIG', 'SDL']]);
  },
);

it('warns of a bad line and of a missing file, and loads the rest', async () => {
  const { guid } = connect();
  const folder = scratchFolder();
  const path = save(join(folder, 'gamepad-node/mappings.txt'), `# mine\nnonsense\n${guid},Mine,a:b0`);
  vi.stubEnv('XDG_CONFIG_HOME', folder);
  vi.stubEnv('SDL_GAMECONTROLLERCONFIG_FILE', join(folder, 'absent.txt'));
  const manager = openManager({ driver: 'direct' });
  const warnings = collectWarnings(manager);
  await nextTurn();
  expect(manager.describe(0).tier).toBe('user');
  expect(warnings).toEqual([
    { code: 'BAD_MAPPING', message: `Skipped ${path}:2: "nonsense" is not a GUID of 32 hex digits` },
    { code: 'BAD_MAPPING', message: expect.stringMatching(/absent.txt: ENOENT/) },
  ]);
});

it('refuses a text that is past the limits', () => {
  expect(() => openManager({ driver: 'none' }).addMappings('<a>'.repeat(40))).toThrow(
    /addMappings: text is refused: .* 32 levels/,
  );
});
