import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Wizard } from '../../../src/node/cli/wizard/wizard.ts';
import { saveMapping } from '../../../src/node/database/save-mapping.ts';
import { formatSdlLine } from '../../../src/node/database/sdl-file.ts';
import { parseSdlLine } from '../../../src/portable/mapping/sdl-format.ts';
import { sdlPlatformName } from '../../../src/portable/mapping/sdl-match.ts';
import { scratchFolder } from '../../support/environment.js';
import { runCli, runProgram } from '../../support/processes.js';
import { guidOf } from '../../support/profiles.js';
import { remoteHands } from '../../support/remote-hands.js';
import { openCli } from '../../support/tester.js';

it('repairs a scrambled pad, which a new process then reads right', { timeout: 60_000 }, async () => {
  const pad = { name: 'Odd, Inc.: Pad', known: false, buttons: 12, axes: 7, hats: 1, held: { 0: 32767, 3: -32768 } };
  const button = (number) => ['button', number, 1, 0];
  const hat = (mask) => ['hat', 0, mask, 0];
  // Each is the prompt, the raw control with its pushed and resting values, and what it must read as afterwards.
  const steps = [
    ['bottom face', button(7), 'south'],
    ['right face', button(3), 'east'],
    ['left face', button(9), 'west'],
    ['top face', button(0), 'north'],
    ['up on', hat(2), 'dpadUp'],
    ['down on', hat(8), 'dpadDown'],
    ['left on', hat(1), 'dpadLeft'],
    ['right on', hat(4), 'dpadRight'],
    ['left shoulder', button(1), 'leftShoulder'],
    ['right shoulder', button(2), 'rightShoulder'],
    ['left trigger', ['axis', 0, -32768, 32767], 'leftTrigger'],
    ['right trigger', ['axis', 3, 32767, -32768], 'rightTrigger'],
    ['select', button(11), 'select'],
    ['start', button(10), 'start'],
    ['home'],
    ['left stick in', button(4), 'leftStick'],
    ['right stick in'],
    ['left stick right', ['axis', 5, -32768, 0], 'leftX'],
    ['left stick down', ['axis', 4, 32767, 0], 'leftY'],
    ['right stick right', ['axis', 2, 32767, 0], 'rightX'],
    ['right stick down', ['axis', 1, -32768, 0], 'rightY'],
  ];
  const env = { XDG_CONFIG_HOME: scratchFolder() };
  const file = join(env.XDG_CONFIG_HOME, 'gamepad-node/mappings.txt');
  const earlier = `# mine\n${guidOf()},Other,a:b0,\n`;
  mkdirSync(join(file, '..'));
  writeFileSync(file, earlier);

  const { hands, terminal, shows } = openCli(['map'], [pad], { env });
  let sign = 1;
  const noise = setInterval(() => void hands.do(0, 'axis', 6, (sign = -sign) * 20_000), 20);
  onTestFinished(() => clearInterval(noise));
  const answer = async (prompt, [kind, number, pushed, rest] = []) => {
    await shows(new RegExp(`(Press|Push) .*${prompt}`));
    if (!kind) return terminal.type('s');
    await hands.do(0, kind, number, pushed);
    await shows('Now let go');
    await hands.do(0, kind, number, rest);
  };

  await answer('bottom face', button(5));
  await answer('right face', button(5));
  await shows('That is already south');
  terminal.type('b');
  for (const [prompt, control] of steps) await answer(prompt, control);
  await shows('touchpad, if');
  terminal.type('\r');
  await shows('Press Enter to save');
  clearInterval(noise);
  terminal.type('\r');
  expect([(await terminal.ended).exitCode, terminal.text()]).toEqual([0, expect.stringContaining('Saved to')]);
  expect(readFileSync(file, 'utf8').replace(earlier, '')).toMatch(
    /^\w{32},Odd {2}Inc\. {2}Pad,a:b7,.*platform:[\w ]+,\n$/,
  );

  const answered = steps.filter(([, control]) => control);
  const { printed } = await runProgram(
    `const pad = attachPad(${JSON.stringify(pad)}), manager = lib.installNavigatorShim();
    for (const [, [kind, number, pushed, rest]] of ${JSON.stringify(answered)}) {
      pad[kind](number, pushed);
      const [{ buttons, axes }] = navigator.getGamepads(), values = [...buttons.map(({ value }) => value), ...axes];
      const names = [...manager.describe(0).buttons, ...manager.describe(0).axes];
      print(names.flatMap((name, at) => (values[at] ? [name, values[at]] : [])));
      pad[kind](number, rest);
    }`,
    { env },
  );
  expect(printed).toEqual(answered.map(([, , name]) => [name, 1]));
});

describe('with a pad that SDL knows', () => {
  async function mapOnly(env, control, prompt, button) {
    const { hands, terminal, shows } = openCli(['map', '--only', control], [{}], { env });
    await shows(new RegExp(`Press .*${prompt}`));
    await hands.do(0, 'button', button, true);
    await shows('Now let go');
    await hands.do(0, 'button', button, false);
    await shows('Press Enter to save');
    terminal.type('\r');
    await terminal.ended;
    return terminal.text();
  }
  const newSettings = () => {
    const env = { XDG_CONFIG_HOME: scratchFolder() };
    return { env, file: join(env.XDG_CONFIG_HOME, 'gamepad-node/mappings.txt') };
  };
  const fieldsIn = (file) => readFileSync(file, 'utf8').trim().split(',');

  it('--only redoes one control, keeps the rest, and names the control that lost its input', async () => {
    const { env, file } = newSettings();
    expect(await mapOnly(env, 'south', 'bottom face', 1)).toContain('inputs were taken: east.');
    expect(fieldsIn(file)).toEqual(expect.arrayContaining(['a:b1', 'x:b2', 'dpup:b11', 'leftx:a0', 'righttrigger:a5']));
    expect(fieldsIn(file).filter((field) => /^[ab]:/.test(field))).toEqual(['a:b1']);
    await mapOnly(env, 'east', 'right face', 0);
    expect(fieldsIn(file).filter((field) => /^[ab]:/.test(field))).toEqual(['b:b0', 'a:b1']);
  });

  it("--reset prints and removes one pad's line, and asks which of several", async () => {
    const { env, file } = newSettings();
    const pads = [{}, { name: 'Second', productId: 7 }];
    const reset = (plugged, ...flags) =>
      runCli(['map', '--reset', ...flags], { env: { ...env, ...remoteHands(plugged).env } });
    const listed = JSON.parse((await runCli(['list', '--json'], { env: remoteHands(pads).env })).stdout);
    const [first, second] = listed.map(
      ({ guid }) => `${guid},Saved,a:b1,platform:${sdlPlatformName(process.platform)},\n`,
    );
    mkdirSync(join(file, '..'));
    writeFileSync(file, `# mine\n${first}${second}`);
    expect(await reset([])).toMatchObject({ status: 1, stderr: expect.stringContaining('No pad is connected') });
    expect(await reset(pads)).toMatchObject({ status: 1, stderr: expect.stringContaining('--index 1 for "Second"') });
    expect(await reset(pads, '--index', '1')).toMatchObject({ status: 0, stdout: expect.stringContaining(second) });
    expect(readFileSync(file, 'utf8')).toBe(`# mine\n${first}`);
    expect((await reset(pads)).status).toBe(0);
    expect(await reset(pads)).toMatchObject({ status: 0, stdout: expect.stringContaining('No line is saved') });
    expect(readFileSync(file, 'utf8')).toBe('# mine\n');
  });
});

it('advises no flag while it waits for a pad', async () => {
  const { terminal, shows } = openCli(['map'], []);
  await shows('gamepad-node doctor');
  expect(terminal.text()).not.toContain('--');
});

it('saves nothing on Q, and needs a terminal', async () => {
  const { terminal, shows } = openCli(['map']);
  await shows('bottom face');
  terminal.type('q');
  await terminal.ended;
  expect(terminal.text()).toContain('Nothing was saved.');
  expect(await runCli(['map'])).toMatchObject({ status: 1, stderr: expect.stringContaining('needs a terminal') });
});

describe('the wizard', () => {
  /** Feeds it half a second of each state in turn, starting at the step for `control`. */
  function answersFor(control, ...states) {
    const wizard = new Wizard();
    while (wizard.step.control !== control) wizard.skip();
    let time = 0;
    for (const state of [states[0], ...states]) {
      for (let sample = 0; sample < (state.samples ?? 50); sample++)
        wizard.feed({ buttons: [0, 0], axes: [0, 0], hats: [0], ...state }, (time += 10));
    }
    return formatSdlLine({ guid: '', name: '', bindings: wizard.bindings }).slice(2);
  }

  it.for([
    ['a d-pad on axes', 'dpadUp', [{}, { axes: [0, -1] }, {}, { axes: [0, 1] }, {}], 'dpup:-a1,dpdown:+a1,'],
    ['a hat that passes through a diagonal', 'dpadUp', [{}, { hats: [3] }, { hats: [1] }, {}], 'dpup:h0.1,'],
    [
      'a trigger that is also a button',
      'leftTrigger',
      [{ axes: [-1, 0] }, { buttons: [1, 0], axes: [1, 0] }, { axes: [-1, 0] }],
      'lefttrigger:a0,',
    ],
    [
      'a trigger that reads 0 until it is moved',
      'leftTrigger',
      [{}, { axes: [1, 0] }, { axes: [-1, 0] }],
      'lefttrigger:a0,',
    ],
    [
      'the same, pulled slowly',
      'leftTrigger',
      [{}, { axes: [-0.9, 0] }, { axes: [0, 0], samples: 20 }, { axes: [1, 0] }, { axes: [-1, 0] }],
      'lefttrigger:a0,',
    ],
    [
      'triggers that share an axis',
      'leftTrigger',
      [{}, { axes: [1, 0] }, {}, { axes: [-1, 0] }, {}],
      'lefttrigger:+a0,righttrigger:-a0,',
    ],
    ['a stick that is pushed askew', 'leftX', [{}, { axes: [0.6, -1] }, { axes: [0.1, 0.1] }], 'leftx:a1~,'],
    [
      'a stick made of buttons',
      'rightX',
      [{}, { buttons: [1, 0] }, {}, { buttons: [0, 1] }, {}],
      '+rightx:b0,-rightx:b1,',
    ],
    [
      'a stick that drifts toward the push',
      'leftX',
      [{ axes: [0.27, 0] }, { axes: [0.79, 0] }, { axes: [0.27, 0] }],
      'leftx:a0,',
    ],
    [
      'a stick that comes back off centre',
      'leftX',
      [{ axes: [0.2, 0] }, { axes: [1, 0] }, { axes: [-0.2, 0] }],
      'leftx:a0,',
    ],
    [
      'a stick that creeps while the player reads',
      'south',
      [
        {},
        ...[0.15, 0.3, 0.45, 0.6].map((x) => ({ axes: [x, 0], samples: 600 })),
        { buttons: [0, 1], axes: [0.6, 0] },
        { axes: [0.6, 0] },
      ],
      'a:b1,',
    ],
    [
      "a trigger that jumps to its rest at the pad's first report",
      'south',
      [{}, { buttons: [0, 1], axes: [-1, 0] }, { axes: [-1, 0], samples: 150 }],
      'a:b1,',
    ],
    ['a trigger that stops short', 'leftTrigger', [{}, { axes: [0.7, 0] }, { axes: [-1, 0] }], 'lefttrigger:a0,'],
    [
      'a worn trigger, which must not stay pressed',
      'leftTrigger',
      [{ axes: [-0.7, 0] }, { axes: [1, 0] }, { axes: [-0.7, 0] }],
      'lefttrigger:+a0,',
    ],
    ['a button that is stuck down', 'south', [{ buttons: [1, 0] }, { buttons: [1, 1] }, { buttons: [1, 0] }], 'a:b1,'],
  ])('copes with %s', ([, control, states, expected]) => {
    expect(answersFor(control, ...states)).toBe(expected);
  });

  it('keeps the present binding of a control that is skipped', () => {
    const wizard = new Wizard(parseSdlLine(`${guidOf()},Pad,a:b3,leftx:a1~,paddle1:b9,`).bindings);
    wizard.skip();
    expect(wizard.message).toBe('Skipped south, which stays b3.');
    while (wizard.step) wizard.skip();
    expect(formatSdlLine({ guid: '', name: '', bindings: wizard.bindings })).toBe(',,a:b3,leftx:a1~,paddle1:b9,');
  });
});

describe.runIf(process.platform === 'linux')('saving', () => {
  const line = (fields) => `${guidOf()},Café,${fields},`;
  const mapping = parseSdlLine(line('a:b9,platform:Linux'));

  it("replaces the pad's old line, keeps all others, and keeps the link and mode", () => {
    const [target, link] = ['target', 'link'].map((name) => join(scratchFolder(), name));
    const kept = ['# é', 'not a mapping', line('a:b1,platform:Windows')];
    writeFileSync(target, `\uFEFF${[line('a:b0,platform:Linux'), ...kept].join('\r\n')}`, 'utf16le');
    chmodSync(target, 0o600);
    symlinkSync(target, link);
    saveMapping(link, mapping);
    expect(readFileSync(target, 'utf8')).toBe([...kept, line('a:b9,platform:Linux'), ''].join('\r\n'));
    expect([lstatSync(link).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([true, 0o600]);
  });

  it.for([
    ['UTF-16 after UTF-8', 'utf8', 'utf16le'],
    ['UTF-8 after UTF-16', 'utf16le', 'utf8'],
    ['Windows-1252 after UTF-8', 'utf8', 'latin1'],
  ])('leaves every byte of a file with %s, and says why', ([, first, second]) => {
    const file = join(scratchFolder(), 'mappings.txt');
    const mark = first === 'utf16le' ? '\uFEFF' : '';
    const bytes = Buffer.concat([
      Buffer.from(`${mark}${line('a:b1')}\n`, first),
      Buffer.from(`${line('a:b2')}\n`, second),
    ]);
    writeFileSync(file, bytes);
    expect(() => saveMapping(file, mapping)).toThrow(/line \d: .*second encoding/);
    expect(readFileSync(file)).toEqual(bytes);
  });

  it('keeps the old file when the disk takes only a part of the new one', async () => {
    const file = join(scratchFolder(), 'mappings.txt');
    const text = '# A long comment.\n'.repeat(50_000);
    writeFileSync(file, text);
    const { stderr } = await runProgram(
      `globalThis.require = (await import('node:module')).createRequire(process.cwd() + '/');
      process.on('SIGXFSZ', () => {});
      (await import('./src/node/database/save-mapping.ts')).saveMapping(${JSON.stringify(file)}, ${JSON.stringify(mapping)});`,
      { nodeArgs: ['--import', 'tsx'], launcher: ['sh', '-c', 'ulimit -f 1000; exec "$@"', 'sh'] },
    );
    expect([stderr, readFileSync(file, 'utf8') === text]).toEqual([expect.stringContaining('EFBIG'), true]);
  });

  it('leaves an XML file alone', () => {
    const file = join(scratchFolder(), 'mappings.txt');
    writeFileSync(file, '<inputList/>');
    expect(() => saveMapping(file, mapping)).toThrow('it is XML');
    expect(readFileSync(file, 'utf8')).toBe('<inputList/>');
  });
});

it("programs that save mappings at the same time keep each other's lines", async () => {
  const file = join(scratchFolder(), 'mappings.txt');
  const program = (writer) => `
    globalThis.require = (await import('node:module')).createRequire(process.cwd() + '/');
    const { saveMapping } = await import('./src/node/database/save-mapping.ts');
    const bindings = [{ control: 'south', half: 0, input: { kind: 'button', index: 0 } }];
    for (let at = 100; at < 160; at++)
      saveMapping(${JSON.stringify(file)}, { guid: '${writer}'.repeat(29) + at, name: 'Pad', bindings, platform: 'Linux' });`;
  await Promise.all([1, 2, 3].map((writer) => runProgram(program(writer), { nodeArgs: ['--import', 'tsx'] })));
  expect(readFileSync(file, 'utf8').trim().split('\n')).toHaveLength(180);
});

it('a save goes on past the lock of a program that was killed', () => {
  const file = join(scratchFolder(), 'mappings.txt');
  mkdirSync(`${file}.lock`);
  utimesSync(`${file}.lock`, 1, 1);
  saveMapping(file, { guid: '1'.repeat(32), name: 'Pad', bindings: [], platform: 'Linux' });
  expect(readdirSync(dirname(file))).toEqual(['mappings.txt']);
});
