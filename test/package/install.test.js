// The packed tarball, installed outside the checkout.
import { existsSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { bunPath, nodeOf, otherRuntimes, packBuild, toolFile } from '../support/tools.js';
import { aptLog, newProject, npmOf, ofThePackage, play, SLOW, succeed, WITHOUT_SDL } from './project.js';

/** Each with scripts blocked, which npm 12, pnpm and Bun do by themselves, and with its way to run our command. */
const INSTALLERS = {
  'npm 10': () => [[process.execPath, npmOf(10), 'install', '--ignore-scripts'], 'npx'],
  'npm 11': () => [[process.execPath, npmOf(11), 'install', '--ignore-scripts'], 'npx'],
  'npm 12': () => [[nodeOf(24), npmOf(12), 'install'], 'npx'],
  pnpm: () => [[process.execPath, toolFile('pnpm@10', 'bin/pnpm.cjs'), 'add'], 'pnpm exec'],
  Bun: () => [[bunPath(), 'add'], 'bun x'],
};

describe('the tarball', () => {
  let tarball;
  beforeAll(() => void (tarball = packBuild(scratchFolder())));

  it.for(Object.keys(INSTALLERS))('installs with %s and no script, and reads pads', SLOW, async (name) => {
    const [command, runner] = INSTALLERS[name]();
    const project = newProject();
    await succeed(project, [...command, tarball]);
    expect([await play(project), existsSync(aptLog)]).toEqual(['', false]);
    const doctor = [process.execPath, 'node_modules/gamepad-node/bin/gamepad-node.cjs', 'doctor', '--json'];
    const { driver, otherDrivers, problems } = JSON.parse((await succeed(project, doctor, WITHOUT_SDL)).stdout);
    expect({ driver, problems: ofThePackage(problems), fix: otherDrivers[0].fix }).toEqual({
      driver: 'native',
      problems: [],
      fix: expect.stringContaining(`"${runner} gamepad-node setup"`),
    });
  });

  it('warns at the start, and in doctor, that koffi has no binary', SLOW, async () => {
    const project = newProject();
    await succeed(project, ['npm', 'install', '--prefer-offline', '--omit=optional', '--ignore-scripts', tarball]);
    const advice = /koffi has no binary for linux-x64.*optional dependencies.*setup --platform linux-x64/;
    const { stderr } = await succeed(project, [
      process.execPath,
      '-e',
      "require('gamepad-node').installNavigatorShim()",
    ]);
    expect(stderr).toMatch(advice);
    for (const driver of ['auto', 'native']) {
      const { stdout } = await succeed(project, [
        'npx',
        '--no',
        'gamepad-node',
        'doctor',
        '--json',
        '--driver',
        driver,
      ]);
      expect(ofThePackage(JSON.parse(stdout).problems)).toEqual([expect.stringMatching(advice)]);
    }
  });

  it('plays on every runtime that the README names', SLOW, async () => {
    const project = newProject();
    await succeed(project, ['npm', 'install', '--prefer-offline', tarball]);
    for (const [name, runtime] of Object.entries(otherRuntimes())) expect(await play(project, runtime), name).toBe('');
  });
});
