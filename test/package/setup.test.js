// "gamepad-node setup", with @kmamal/sdl's own download sent to a server on loopback.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { hasKmamal, root, scratchFolder } from '../support/environment.js';
import { packBuild } from '../support/tools.js';
import { attempt, newProject, SLOW, succeed } from './project.js';

const SYSTEM_SDL = '/usr/lib/x86_64-linux-gnu/libSDL2-2.0.so.0';

/** Preloaded: the system seems to have no SDL, and GitHub is the test's server. */
const WITHOUT_SDL_OR_NETWORK = `
  const koffi = require('@koromix/koffi-linux-x64/linux_x64/koffi.node'), { load } = koffi;
  koffi.load = (name) => load(name?.startsWith('libSDL2') ? 'libmissing.so' : name);
  require('node:https').request = (url, options) => require('node:http').request(process.env.TEST_SERVER + new URL(url).pathname, options);`;

describe.skipIf(!hasKmamal)('setup', () => {
  const project = newProject({ 'preload.cjs': WITHOUT_SDL_OR_NETWORK });
  const binaries = join(project, 'node_modules/@kmamal/sdl/dist');
  beforeAll(
    () => succeed(project, ['npm', 'install', '--prefer-offline', '--ignore-scripts', packBuild(scratchFolder())]),
    SLOW.timeout,
  );

  /** With null, nothing listens. */
  async function setUpFrom(archive, ...flags) {
    const server = createServer((_, response) => response.end(archive));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const TEST_SERVER = `http://127.0.0.1:${server.address().port}`;
    if (archive) onTestFinished(() => server.close());
    else server.close();
    const command = [process.execPath, 'node_modules/gamepad-node/bin/gamepad-node.cjs', 'setup', ...flags];
    return attempt(project, command, { TEST_SERVER, NODE_OPTIONS: `--require ${join(project, 'preload.cjs')}` });
  }

  function archiveWith(library) {
    const folder = join(scratchFolder(), 'dist');
    mkdirSync(folder);
    cpSync(join(root, 'node_modules/@kmamal/sdl/dist/sdl.node'), join(folder, 'sdl.node'));
    cpSync(library, join(folder, 'libSDL2-2.0.so.0'), { dereference: true });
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
});
