// A terminal that speaks the kitty keyboard protocol: kitty itself, on a virtual display, with keys from the X server.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { root, scratchFolder } from '../support/environment.js';

const hasKitty = spawnSync('which', ['kitty', 'Xvfb', 'xdotool']).status === 0;
const KEY_TIMEOUT = 100;

const GAME = `
  import { appendFileSync } from 'node:fs';
  import { createInput } from 'gamepad-node/input';
  const log = (word) => appendFileSync(process.env.TEST_LOG, word + ' ');
  const keys = ['Space', 'ShiftLeft', 'ArrowUp', 'Escape', 'KeyA'].map((key) => [key, [{ key }]]);
  const actions = { ...Object.fromEntries(keys), click: [{ mouse: 'left' }] };
  const input = createInput({ actions, keyboard: process.stdin, mouse: process.stdin, keyTimeout: ${KEY_TIMEOUT} });
  setInterval(() => {
    input.update();
    for (const name in actions) {
      if (input.justPressed(name)) log('+' + name);
      if (input.justReleased(name)) log('-' + name);
    }
    if (input.justReleased('KeyA')) process.stdout.write('\\x1b[?1049h\\x1b[c');
  }, 5);
  // The terminal's answers show that it has taken in all before them.
  process.stdin.on('data', (data) => /\\[\\?[\\d;]*c/.test(data) && log('answered'));
  process.stdout.write('\\x1b[c');`;

function start(program, args, options) {
  const child = spawn(program, args, options);
  onTestFinished(() => child.kill());
  return child;
}

it.skipIf(!hasKitty)(
  'kitty gives real releases, and no key sticks on another screen',
  { timeout: 120_000 },
  async () => {
    const folder = scratchFolder();
    const log = join(folder, 'log');
    writeFileSync(log, '');
    const server = start('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], { stdio: ['ignore', 'pipe', 'ignore'] });
    const display = String(await once(server.stdout, 'data')).trim();
    const env = { PATH: process.env.PATH, HOME: folder, LANG: 'C.UTF-8', DISPLAY: `:${display}`, TEST_LOG: log };
    const game = [process.execPath, '--input-type=module', '-e', GAME];
    start('kitty', ['--config', 'NONE', '-o', 'update_check_interval=0', ...game], { cwd: root, env, stdio: 'ignore' });

    const heard = [];
    async function work(commands, ...expected) {
      if (commands) execFileSync('xdotool', commands.split(' '), { env });
      heard.push(...expected);
      await expect.poll(() => readFileSync(log, 'utf8').trim(), { timeout: 60_000 }).toBe(heard.join(' '));
    }

    await work('', 'answered');
    await work('search --sync --onlyvisible --class kitty windowfocus --sync mousemove --window %1 90 90');
    // Shift does not repeat, so only the terminal's word keeps it down.
    await work('keydown Shift_L', '+ShiftLeft');
    await work('keydown space', '+Space');
    await sleep(10 * KEY_TIMEOUT);
    await work('');
    await work('keyup space', '-Space');
    await work('keyup Shift_L', '-ShiftLeft');
    await work('key Escape', '+Escape', '-Escape');
    await work('mousedown 1', '+click');
    await work('mouseup 1', '-click');
    await work('key a', '+KeyA', '-KeyA', 'answered');
    await work('key Up', '+ArrowUp', '-ArrowUp');
    await work('key space', '+Space', '-Space');
  },
);
