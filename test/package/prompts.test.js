// A pad drives other people's terminal programs, through emulateKeys, in a real pseudo-terminal.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/environment.js';
import { openTerminal } from '../support/pty.js';
import { installTools, packBuild } from '../support/tools.js';
import { newProject, SLOW, succeed, writeFiles } from './project.js';

const project = newProject();

beforeAll(async () => {
  await succeed(project, ['npm', 'install', '--prefer-offline', '--ignore-scripts', packBuild(scratchFolder())]);
  cpSync(installTools('@inquirer/select@4', 'ink@5', 'react@18'), join(project, 'node_modules'), {
    recursive: true,
    force: false,
  });
}, SLOW.timeout);

const HANDS = `
  import { GamepadManager } from 'gamepad-node';
  import { emulateKeys } from 'gamepad-node/input';
  import { createVirtualGamepad } from 'gamepad-node/virtual';
  const manager = new GamepadManager({ driver: 'none' }), pad = createVirtualGamepad({ manager });
  emulateKeys({ dpadDown: 'ArrowDown', dpadLeft: 'ArrowLeft', west: 'KeyA', north: 'KeyB', south: 'Enter' }, { manager, target: process.stdin });
  process.on('SIGUSR2', () => process.argv.slice(2).forEach((name, at) => setTimeout(() => (pad.press(name), pad.release(name)), at * 100)));`;

it.for([
  [
    'readline',
    'west dpadLeft north south',
    'ba',
    `import { createInterface } from 'node:readline/promises';
    console.log('chose', await createInterface(process.stdin, process.stdout).question('Ready? '));`,
  ],
  [
    'Inquirer',
    'dpadDown dpadDown south',
    'three',
    `import select from '@inquirer/select';
    console.log('chose', await select({ message: 'Ready?', choices: ['one', 'two', 'three'] }));`,
  ],
  [
    'Ink',
    'dpadDown dpadDown south',
    '2',
    `import { render, Text, useInput } from 'ink'; import React from 'react';
    render(React.createElement(() => {
      const [row, setRow] = React.useState(0), [isDone, setDone] = React.useState(false);
      useInput((_, key) => (key.downArrow ? setRow((it) => it + 1) : setDone(key.return)));
      return React.createElement(Text, null, isDone ? 'chose ' + row : 'Ready?');
    }));`,
  ],
])('%s', SLOW, async ([name, presses, answer, program]) => {
  writeFiles(project, { [`${name}.mjs`]: HANDS + program });
  const terminal = openTerminal(process.execPath, [`${name}.mjs`, ...presses.split(' ')], {
    cwd: project,
    env: { CI: undefined, NO_COLOR: '1' },
  });
  onTestFinished(() => terminal.child.kill('SIGKILL'));
  await expect.poll(terminal.text).toContain('Ready?');
  terminal.child.kill('SIGUSR2');
  await expect.poll(terminal.text).toContain(`chose ${answer}`);
});
