// "gamepad-node setup", with its download sent to a server on loopback.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { hasKmamal, root, scratchFolder } from '../support/environment.js';
import { packBuild } from '../support/tools.js';
import { attempt, newProject, SLOW, succeed } from './project.js';

const SYSTEM_SDL = '/usr/lib/x86_64-linux-gnu/libSDL2-2.0.so.0';

/** Preloaded: the system seems to have no SDL, and GitHub is the test's server. */
const WITHOUT_SDL_OR_NETWORK = `
  const koffi = require('koffi'), { load } = koffi;
  koffi.load = (name) => load(name?.startsWith('libSDL2') && !process.env.TEST_HAS_SDL ? 'libmissing.so' : name);
  require(${JSON.stringify(join(root, 'test/apps/github.cjs'))});`;

/** The headers of a Mac's library for both processors: a fat_header, two of fat_arch, and a mach_header_64 for each. */
function universalLibrary() {
  const [bytes, path] = [Buffer.alloc(256), join(scratchFolder(), 'universal.dylib')];
  [0xcafebabe, 2].forEach((word, at) => bytes.writeUInt32BE(word, at * 4));
  [0x01000007, 0x0100000c].forEach((processor, slice) => {
    const offset = 64 + slice * 64;
    [processor, 0, offset, 64].forEach((word, at) => bytes.writeUInt32BE(word, 8 + slice * 20 + at * 4));
    [0xfeedfacf, processor, 0, 6].forEach((word, at) => bytes.writeUInt32LE(word, offset + at * 4));
  });
  writeFileSync(path, bytes);
  return path;
}

describe.skipIf(!hasKmamal)('setup', () => {
  const project = newProject({ 'preload.cjs': WITHOUT_SDL_OR_NETWORK });
  const binaries = join(project, 'node_modules/@kmamal/sdl/dist');
  beforeAll(
    () => succeed(project, ['npm', 'install', '--prefer-offline', '--ignore-scripts', packBuild(scratchFolder())]),
    SLOW.timeout,
  );

  const requests = [];

  /** With null, nothing listens. */
  async function setUpFrom(archive, ...flags) {
    const server = createServer(({ url }, response) => requests.push(basename(url)) && response.end(archive));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const TEST_SERVER = `http://127.0.0.1:${server.address().port}`;
    if (archive) onTestFinished(() => server.close());
    else server.close();
    const command = [process.execPath, 'node_modules/gamepad-node/bin/gamepad-node.cjs', 'setup', ...flags];
    const TEST_HAS_SDL = flags.includes('--force') ? '1' : '';
    return attempt(project, command, {
      TEST_SERVER,
      TEST_HAS_SDL,
      NODE_OPTIONS: `--require ${join(project, 'preload.cjs')}`,
    });
  }

  function archiveWith(library, name = 'libSDL2-2.0.so.0') {
    const folder = join(scratchFolder(), 'dist');
    mkdirSync(folder);
    cpSync(join(root, 'node_modules/@kmamal/sdl/dist/sdl.node'), join(folder, 'sdl.node'));
    cpSync(library, join(folder, name), { dereference: true });
    return execFileSync('tar', ['-cz', '-C', folder, '.'], { maxBuffer: Infinity });
  }

  it.for([
    ['no network', () => null, /Nothing was changed: the download failed .*ECONNREFUSED.*apt-get install/],
    [
      'a library that does not load',
      () => archiveWith(join(root, 'LICENSE')),
      /Nothing was changed: .* does not load here/,
    ],
    [
      'another hash',
      () => archiveWith(SYSTEM_SDL),
      /Nothing was changed: .* has the SHA-256 \w{64}, not 0{64}/,
      '--sha256',
      '0'.repeat(64),
    ],
  ])('gives the cause and changes nothing with %s', SLOW, async ([, archive, message, ...flags]) => {
    const { status, stderr } = await setUpFrom(archive(), ...flags);
    expect([status, stderr, existsSync(binaries)]).toEqual([1, expect.stringMatching(message), false]);
  });

  it('downloads SDL, checks that it loads, and then has nothing to do', SLOW, async () => {
    const archive = archiveWith(SYSTEM_SDL);
    expect(await setUpFrom(archive, '--sha256', createHash('sha256').update(archive).digest('hex'))).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Downloaded SDL 2.* and it loads/),
    });
    expect(await setUpFrom(null)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/already loads, from .*@kmamal.*Nothing was changed/),
    });
  });

  it('--force downloads where the system has an SDL, and does not take that one for the download', SLOW, async () => {
    rmSync(binaries, { recursive: true, force: true });
    expect((await setUpFrom(archiveWith(join(root, 'LICENSE')), '--force')).stderr).toContain('does not load here');
    expect((await setUpFrom(archiveWith(SYSTEM_SDL), '--force')).status).toBe(0);
    expect(readdirSync(binaries)).toContain('libSDL2-2.0.so.0');
  });

  it.for([
    ['a text file', 'darwin-x64', join(root, 'LICENSE'), 'libSDL2-2.0.0.dylib', /no library for darwin-x64\./],
    ["another system's library", 'win32-x64', SYSTEM_SDL, 'SDL2.dll', /no library for win32-x64, but for linux-x64/],
    ["another processor's", 'linux-arm64', SYSTEM_SDL, 'libSDL2-2.0.so.0', /for linux-arm64, but for linux-x64/],
  ])('--platform refuses %s as SDL', SLOW, async ([, platform, file, name, message]) => {
    const { status, stderr } = await setUpFrom(archiveWith(file, name), '--platform', platform);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(existsSync(join(project, 'gamepad-node-binaries', platform))).toBe(false);
  });

  it(
    "--platform gathers both of a universal Mac app's binaries, and keeps them if a later download fails",
    SLOW,
    async () => {
      const archive = archiveWith(universalLibrary(), 'libSDL2-2.0.0.dylib');
      const flags = ['--platform', 'darwin-x64', '--platform', 'darwin-arm64'];
      expect((await setUpFrom(archive, ...flags)).status).toBe(0);
      expect(requests.slice(-2)).toEqual(['x64', 'arm64'].map((arch) => `sdl.node-v0.11.13-darwin-${arch}.tar.gz`));
      expect((await setUpFrom(null, ...flags)).stderr).toMatch(/Nothing was changed for darwin-x64: .*--no-sdl/);
      // A Mach-O file names its processor in its second word.
      for (const [arch, processor] of Object.entries({ x64: 0x01000007, arm64: 0x0100000c })) {
        const folder = join(project, `gamepad-node-binaries/darwin-${arch}`);
        expect(readdirSync(folder)).toEqual(['koffi-LICENSE.txt', 'koffi.node', 'libSDL2-2.0.0.dylib']);
        expect(readFileSync(join(folder, 'koffi.node')).readUInt32LE(4)).toBe(processor);
      }
    },
  );
});
