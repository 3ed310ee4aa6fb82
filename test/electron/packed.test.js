// The example as users get it: in an asar archive, away from its project, with the system's sandbox on, and not as root.
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { libraryPath } from '../support/sdl-pads.js';
import { nodeOf, toolFile } from '../support/tools.js';
import { electronFolder, electronPath, installExample, isRoot, runApp, runIn } from './electron.js';

const GUIDE = readFileSync('docs/guides/shipping.md', 'utf8');
const [[, SETTINGS], [, UNPACKING]] = GUIDE.matchAll(/```yaml.*\n([^`]*)```/g);
const SDL_FILE = 'libSDL2-2.0.so.0';

/** The app's first script. It tells how its page's process is confined, and then is the watcher. */
const FIRST = `
  const { readFileSync } = require('node:fs');
  require('electron').app.on('web-contents-created', (_, page) => page.once('did-finish-load', () =>
    console.log(readFileSync('/proc/' + page.getOSProcessId() + '/status', 'utf8').match(/^(Uid|Seccomp):.*/gm).join())));
  // A callback must belong to the koffi that makes the call, so the pad is made with the app's own.
  globalThis.ownKoffi = () => require.cache[Object.keys(require.cache).findLast((path) => /koffi(.node|.index.c?js)$/.test(path))].exports;
  process.env.TEST_MAIN = __dirname + '/main.cjs';
  require('./watch-page.cjs');`;

function putSdlIn(folder) {
  const own = existsSync(libraryPath()) ? libraryPath() : `/usr/lib/x86_64-linux-gnu/${SDL_FILE}`;
  cpSync(own, join(folder, SDL_FILE), { dereference: true });
}

const RECIPES = {
  'that is bundled': {
    library: 'resources/gamepad-node-binaries',
    prepare(project) {
      runIn(project, ['npx', 'gamepad-node', 'setup', '--no-sdl', '--platform', 'linux-x64']);
      putSdlIn(join(project, 'gamepad-node-binaries/linux-x64'));
      return SETTINGS;
    },
  },
  'that ships its node_modules': {
    library: 'app.asar.unpacked/node_modules/@kmamal/sdl',
    prepare(project) {
      const { devDependencies } = JSON.parse(readFileSync(join(project, 'package.json')));
      runIn(project, [
        'npm',
        'install',
        '--save-prod',
        '--ignore-scripts',
        '--prefer-offline',
        '--no-audit',
        devDependencies['gamepad-node'],
      ]);
      runIn(project, [
        'npx',
        'esbuild',
        'main.js',
        '--bundle',
        '--platform=node',
        '--packages=external',
        '--outfile=dist/main.cjs',
      ]);
      const binaries = join(project, 'node_modules/@kmamal/sdl/dist');
      putSdlIn(binaries);
      writeFileSync(join(binaries, 'sdl.node'), '');
      return SETTINGS.replace(/^extraResources.*\n/m, '') + UNPACKING;
    },
  },
};

describe.skipIf(!electronPath || process.platform !== 'linux')('electron-builder packs an app', () => {
  it.for(Object.keys(RECIPES))('%s, which reads and rumbles a pad', { timeout: 600_000 }, async (recipe) => {
    const project = installExample();
    const version = readFileSync(join(electronFolder, 'version'), 'utf8').trim();
    const ours = `electronDist: ${electronFolder}\nelectronVersion: ${version}\nextraMetadata: { main: dist/first.cjs }\n`;
    writeFileSync(join(project, 'electron-builder.yml'), RECIPES[recipe].prepare(project) + ours);
    writeFileSync(join(project, 'dist/first.cjs'), FIRST);
    cpSync(join(project, 'watch-page.cjs'), join(project, 'dist/watch-page.cjs'));
    const node = nodeOf(24);
    runIn(project, [node, toolFile('electron-builder@26', 'cli.js'), '--linux', '--dir'], {
      PATH: [dirname(node), process.env.PATH].join(delimiter),
      NO_UPDATE_NOTIFIER: '1',
    });

    const [machine, hands, home] = [scratchFolder(), scratchFolder(), scratchFolder()];
    cpSync(join(project, 'release/linux-unpacked'), machine, { recursive: true });
    for (const part of ['sdl-pads.js', 'package.json']) cpSync(join(project, part), join(hands, part));
    mkdirSync(join(hands, 'node_modules'));
    writeFileSync(join(hands, 'node_modules/koffi.js'), 'module.exports = ownKoffi();');
    rmSync(project, { recursive: true });
    for (const folder of [process.env.TEST_SCRATCH, machine, hands, home]) chmodSync(folder, 0o777);
    const { status, stdout, stderr } = await runApp(machine, [join(machine, 'pads')], {
      launcher: isRoot ? ['setpriv', '--reuid=nobody', '--regid=nogroup', '--clear-groups'] : [],
      env: { HOME: home, XDG_CONFIG_HOME: home, TEST_SDL_PADS: join(hands, 'sdl-pads.js'), NODE_DEBUG: 'gamepad-node' },
    });
    expect([status, stdout], stderr).toEqual([0, expect.stringMatching(/Uid:\s+[1-9].*Seccomp:\s+2.*held: south/s)]);
    expect(stdout + stderr).toContain(RECIPES[recipe].library);
    expect(stdout + stderr).not.toMatch(/BAD_DATABASE/);
  });
});
