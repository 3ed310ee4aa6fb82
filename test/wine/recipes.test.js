// Each recipe of the shipping guide, built on Linux for Windows by its own commands, and its output run under Wine.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, delimiter, dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { copyExample, installStandIn } from '../apps/example.js';
import { env, succeed } from '../package/project.js';
import { root, scratchFolder } from '../support/environment.js';
import { nodeOf, packBuild, toolFile } from '../support/tools.js';
import { stopWine } from './prefix.js';
import { SDL_FOLDER, startWindowsNode, startWine, windowsPath, XBOX } from './wine.js';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 900_000 });

const GUIDE = readFileSync('docs/guides/shipping.md', 'utf8');

let plug, server, tarball;

/** Electron's download for Windows. Its program does nothing, but has the version record that packagers rewrite. */
function electronArchive() {
  const folder = scratchFolder();
  const info =
    '1 VERSIONINFO { BLOCK "StringFileInfo" { BLOCK "040904b0" { VALUE "ProductName", "Electron" } } BLOCK "VarFileInfo" { VALUE "Translation", 0x409, 1200 } }';
  const script = `mkdir resources && touch resources/default_app.asar version LICENSE
    echo '${info}' | x86_64-w64-mingw32-windres -o ../version.o
    echo 'int main() {}' | x86_64-w64-mingw32-gcc -s ../version.o -x c - -o electron.exe
    zip -qr electron.zip .`;
  execFileSync('bash', ['-ec', script], { cwd: folder });
  return readFileSync(join(folder, 'electron.zip'));
}

function serveDownloads() {
  const electron = electronArchive();
  const sdl = execFileSync('tar', ['-cz', '-C', SDL_FOLDER, 'SDL2.dll'], { maxBuffer: Infinity });
  const hash = createHash('sha256').update(electron).digest('hex');
  return createServer(({ url }, response) => {
    if (url.endsWith('-win32-x64.tar.gz')) response.end(sdl);
    else if (url.endsWith('-win32-x64.zip')) response.end(electron);
    else if (url.endsWith('SHASUMS256.txt'))
      response.end(`${hash} *electron-${basename(dirname(url))}-win32-x64.zip\n`);
    else response.writeHead(404).end();
  });
}

beforeAll(async () => {
  execFileSync('bash', [join(root, '.ci/build-sdl'), 'windows']);
  tarball = packBuild(scratchFolder());
  server = serveDownloads();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  plug = await startWine();
});
afterAll(() => {
  server.close();
  stopWine();
});

/** Runs a section's commands in a copy of the example, which has every file that the guide has printed up to there. */
async function build(example, title, change = (commands) => commands) {
  const project = scratchFolder();
  copyExample(example, project, tarball);
  const start = GUIDE.indexOf(`\n## ${title}\n`);
  const { 1: commands, index } = /```sh\n(.*?)```/s.exec(GUIDE.slice(start));
  for (const [, name, text] of GUIDE.slice(0, start + index).matchAll(/```\w+ title="(.*?)"\n(.*?)```/gs))
    writeFileSync(join(project, name), text);
  const TEST_SERVER = `http://127.0.0.1:${server.address().port}`;
  await succeed(project, ['bash', '-ec', change(commands)], {
    TEST_SERVER,
    ELECTRON_MIRROR: `${TEST_SERVER}/`,
    XDG_CACHE_HOME: scratchFolder(),
    NODE_OPTIONS: `--require ${join(root, 'test/apps/github.cjs')}`,
    // These tools need a newer Node than the package does.
    PATH: [dirname(nodeOf(24)), env.PATH].join(delimiter),
    npm_config_ignore_scripts: 'true',
    npm_config_prefer_offline: 'true',
  });
  onTestFinished(() => rmSync(project, { recursive: true }));
  return project;
}

/** Plugs in a pad, and works its bottom button until the test ends. */
async function keepPressing() {
  const pad = await plug(XBOX);
  let isDown = false;
  const timer = setInterval(() => pad.send('button', 0, Number((isDown = !isDown))), 300);
  onTestFinished(() => clearInterval(timer));
  return pad;
}

/** Node cannot see into an asar archive, so a folder of the same name takes its place. */
function unpackArchive(archive) {
  execFileSync(process.execPath, [toolFile('@electron/asar@3', 'bin/asar.js'), 'extract', archive, `${archive}.open`]);
  rmSync(archive);
  renameSync(`${archive}.open`, archive);
}

const withoutSdl = (commands) => commands.replace('setup --platform', 'setup --no-sdl --platform');

it.for([
  { title: 'electron-builder', output: 'release/win-unpacked', driver: 'direct' },
  { title: 'electron-vite', output: 'release/win-unpacked', driver: 'native', change: withoutSdl },
  { title: 'Electron Forge', output: 'out/pads-win32-x64', driver: 'direct' },
])(
  '$title makes an app that reads and rumbles a pad on the $driver driver',
  async ({ title, output, driver, change }) => {
    // Away from the project's node_modules.
    const machine = scratchFolder();
    cpSync(join(await build('electron', title, change), output), join(machine, 'app'), { recursive: true });
    const archive = join(machine, 'app/resources/app.asar');
    unpackArchive(archive);
    expect(readdirSync(archive, { recursive: true }).filter((name) => name.endsWith('.node'))).toEqual([]);
    installStandIn('electron', machine);
    cpSync('test/apps/watch-page.cjs', join(machine, 'watch-page.cjs'));

    const pad = await keepPressing();
    const { main } = JSON.parse(readFileSync(join(archive, 'package.json')));
    const settings = {
      TEST_MAIN: windowsPath(join(archive, main)),
      NODE_DEBUG: 'gamepad-node',
      SDL_JOYSTICK_HIDAPI: '0',
    };
    const { status, text } = await startWindowsNode(['watch-page.cjs'], { cwd: machine, env: settings }).ended;
    expect(text).toMatch(new RegExp(`the ${driver} driver runs.*held: south`, 's'));
    expect({ status, firstRumble: pad.rumbles[0] }).toEqual({ status: 0, firstRumble: [65535, 65535] });
  },
);

it('vsce makes an extension that reads a pad', async () => {
  const machine = scratchFolder();
  const vsix = join(await build('vscode', 'A VS Code extension'), 'pads-win32-x64-1.0.0.vsix');
  execFileSync('unzip', ['-q', vsix, '-d', machine]);
  expect(readFileSync(join(machine, 'extension.vsixmanifest'), 'utf8')).toMatch(/ExtensionKind" Value="ui"/);
  installStandIn('vscode', machine);
  await keepPressing();
  const { text } = startWindowsNode(['-e', "require('./extension').activate({ subscriptions: [] })"], {
    cwd: machine,
    env: { SDL_JOYSTICK_HIDAPI: '0' },
  });
  await expect.poll(text, { timeout: 30_000 }).toMatch(/^Pressed south\n/);
});
