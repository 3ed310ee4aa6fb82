// A fresh clone and a git URL. Each builds the package anew, so these run with the whole matrix only.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { corpusFolder, hasCorpus, root, scratchFolder } from '../support/environment.js';
import { openTerminal } from '../support/pty.js';
import { nodeOf } from '../support/tools.js';
import { typeErrors } from '../support/type-check.js';
import {
  aptLog,
  attempt,
  env,
  newProject,
  npmOf,
  ofThePackage,
  play,
  SLOW,
  succeed,
  tools,
  WITHOUT_SDL,
} from './project.js';

const repository = scratchFolder();
const WITHOUT_SOURCES = { GAMEPAD_NODE_DB_SOURCES: tools };

beforeAll(async () => {
  const { stdout } = await succeed(root, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of stdout.split('\0').filter((name) => name && existsSync(name)))
    cpSync(file, join(repository, file));
  for (const step of [
    ['init', '-q'],
    ['add', '.'],
    ['-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'test'],
  ]) {
    await succeed(repository, ['git', ...step]);
  }
});

/** npm 12 needs a newer Node, which the scripts that it runs must find too. */
function withNpm12() {
  const folder = scratchFolder();
  symlinkSync(npmOf(12), join(folder, 'npm'));
  return { PATH: [folder, dirname(nodeOf(24)), env.PATH].join(delimiter) };
}

it('installs from a git URL, and warns if the mapping sources could not be fetched', SLOW, async () => {
  const project = newProject();
  await succeed(project, ['npm', 'install', '--prefer-offline', `git+file://${repository}`], WITHOUT_SOURCES);
  expect(await play(project)).toContain('The mapping database is missing');
});

it("installs from a git URL on npm 12, with the README's flag", SLOW, async () => {
  const [flag] = /--allow-git=\w+/.exec(readFileSync('README.md', 'utf8'));
  const project = newProject();
  await succeed(project, ['npm', 'install', flag, `git+file://${repository}`], withNpm12());
  expect(await play(project)).toBe('');
});

describe('a fresh clone', () => {
  const clone = join(scratchFolder(), 'clone');
  beforeAll(() => succeed(root, ['git', 'clone', '-q', repository, clone]));

  it(
    'opens the tester on npm start with no SDL and no system package, with a notice that there is no database',
    SLOW,
    async () => {
      const terminal = openTerminal('npm', ['start'], {
        cwd: clone,
        env: { ...env, ...WITHOUT_SOURCES, ...WITHOUT_SDL },
      });
      onTestFinished(() => terminal.child.kill('SIGKILL'));
      await expect.poll(terminal.text, { timeout: 600_000, interval: 200 }).toContain('Waiting for a controller');
      expect([terminal.text(), existsSync(aptLog)]).toEqual([expect.stringContaining('driver native'), false]);
      terminal.type('q');
      expect([(await terminal.ended).exitCode, terminal.output]).toEqual([
        0,
        expect.stringContaining('No mapping database was built'),
      ]);
    },
  );

  it(
    'passes the tests of the mappings and commands without the sources or @kmamal/sdl, but not in CI',
    SLOW,
    async () => {
      expect(
        (
          await succeed(clone, ['npm', 'test', '--', 'test/portable', 'test/node/cli'], {
            ...WITHOUT_SOURCES,
            NO_COLOR: '1',
          })
        ).stdout,
      ).toMatch(/Tests +\d+ passed \| \d+ skipped/);
      for (const suite of [['--mode', 'extended', 'corpus'], ['real-keyboards']]) {
        const inCi = await attempt(clone, ['npx', '--no', 'vitest', 'run', ...suite], {
          ...WITHOUT_SOURCES,
          CI: 'true',
        });
        expect(inCi).toMatchObject({ status: 1, stderr: expect.stringContaining('Skipped in CI') });
      }
    },
  );

  it('is not published without the database', SLOW, async () => {
    const result = await attempt(
      clone,
      ['npm', 'publish', '--dry-run', '--offline', '--registry', 'http://127.0.0.1:9'],
      WITHOUT_SOURCES,
    );
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('not published without it') });
  });

  it.runIf(hasCorpus)(
    'packs a clean tarball with only the data that may be shipped, which installs',
    SLOW,
    async () => {
      const folder = scratchFolder();
      const packed = await succeed(clone, ['npm', 'pack', '--json', '--pack-destination', folder]);
      const tarball = join(folder, JSON.parse(packed.stdout)[0].filename);
      await succeed(clone, ['npx', '--no', '--', 'publint', 'run', '--strict', tarball]);
      await succeed(clone, ['npx', '--no', '--', 'attw', tarball]);

      const listing = (await succeed(clone, ['tar', '-tzf', tarball])).stdout.trim().split('\n');
      const needed =
        /^package\/(README.md|LICENSE|NOTICES.md|package.json|bin\/gamepad-node.cjs|CHANGELOG.md|docs\/(?!internals)[\w/.-]+|dist\/(mappings.db|batocera\/[\w.]+|[\w/-]+\.(c?js|d\.cts)))$/;
      expect(listing.filter((path) => !needed.test(path))).toEqual([]);

      expect(listing).toContain('package/docs/getting-started.md');

      const project = newProject();
      await succeed(project, ['npm', 'install', '--prefer-offline', tarball]);
      expect([await play(project), existsSync(join(project, 'node_modules/@kmamal/sdl'))]).toEqual(['', false]);
      expect(readFileSync(join(project, 'node_modules/gamepad-node/NOTICES.md'), 'utf8')).toContain('Sam Lantinga');
      const cli = (...args) => succeed(project, ['npx', '--no', 'gamepad-node', ...args]);
      const inUse = async () => {
        const [list, stats, doctor] = [
          await cli('db', 'list', '--json'),
          await cli('db', 'stats'),
          await cli('doctor', '--json'),
        ];
        const { databases, problems } = JSON.parse(doctor.stdout);
        const sources = databases.flatMap(({ sources }) => sources);
        expect({ problems: ofThePackage(problems), stderr: list.stderr + stats.stderr }).toEqual({
          problems: [],
          stderr: '',
        });
        expect(new Set(JSON.parse(list.stdout).map(({ source }) => source))).toEqual(new Set(sources));
        expect([...stats.stdout.matchAll(/^In use: .* \((.*)\)$/gm)].map(([, name]) => name)).toEqual(sources);
        return sources;
      };
      expect(await inUse()).toEqual(['SDL_GameControllerDB', 'Batocera']);

      const batocera = join(project, 'node_modules/gamepad-node/dist/batocera');
      const read = (name) => readFileSync(join(batocera, name), 'latin1');
      expect(read('es_input.cfg') === readFileSync(join(corpusFolder, 'batocera_es_input.cfg'), 'latin1')).toBe(true);
      expect(['COPYING.LESSER', 'COPYING', 'README.txt'].map(read)).toEqual([
        expect.stringMatching(/^\s*GNU LESSER GENERAL PUBLIC LICENSE\s+Version 3/),
        expect.stringMatching(/^\s*GNU GENERAL PUBLIC LICENSE\s+Version 3/),
        expect.stringContaining('https://github.com/batocera-linux/batocera.linux'),
      ]);
      rmSync(batocera, { recursive: true });
      expect([await inUse(), await play(project)]).toEqual([['SDL_GameControllerDB'], '']);
      mkdirSync(join(project, 'types'));
      for (const name of ['module.mts', 'common.cts']) cpSync('test/fixtures/types.ts', join(project, 'types', name));
      expect(await typeErrors(['types/module.mts', 'types/common.cts'], { cwd: project })).toBe('');
    },
  );

  it.runIf(existsSync('/usr/bin/apt-get'))(
    'installs a missing SDL2 for the tests as root, and otherwise prints the command',
    SLOW,
    async () => {
      const setUpAs = (uid) =>
        succeed(
          clone,
          [
            process.execPath,
            '--import',
            `data:text/javascript,process.getuid=()=>${uid}`,
            'bin/setup.js',
            '--with-sdl',
          ],
          { GAMEPAD_NODE_SDL: '/nowhere' },
        );
      expect([(await setUpAs(1000)).stderr, existsSync(aptLog)]).toEqual([
        expect.stringContaining('sudo apt-get install libsdl2-2.0-0'),
        false,
      ]);
      await setUpAs(0);
      expect(readFileSync(aptLog, 'utf8')).toMatch(/^update.*\ninstall .*libsdl2-2\.0-0\n$/);
    },
  );
});
