// Chromium finds pads through udev and reads them through joydev.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { chromium } from 'playwright-core';
import { chromiumPath } from '../../support/environment.js';
import { bundlePage } from '../browser-page.js';
import { XBOX_360 } from '../devices.js';
import { plug, until } from '../rig.js';

const [SOUTH, NORTH] = [304, 308];

test("the hooks, actions and key emulation read a kernel pad through Chromium's own API", async (t) => {
  execFileSync('/lib/systemd/systemd-udevd', ['--daemon'], { stdio: 'ignore' });
  const device = await plug(t, XBOX_360);
  const args = ['--disable-gpu', '--disable-quic'];
  const browser = await chromium.launch({ executablePath: chromiumPath, args, timeout: 0 });
  t.after(() => browser.close());
  const page = await browser.newPage();
  const lines = [];
  page
    .on('console', (line) => lines.push(line.text()))
    .on('pageerror', ({ message }) => lines.push(`error ${message}`));
  const from = (source) => lines.flatMap((line) => new RegExp(`^${source} (.*)`).exec(line)?.[1] ?? []);
  await page.addScriptTag({ content: bundlePage() });
  await until(() => from('shown'), ['none']);

  // A page is shown no pad until it has seen a press.
  let isDown = 0;
  const hammer = setInterval(() => device.report(['key', SOUTH, (isDown ^= 1)]), 500);
  await until(() => from('hook')[0], 'gamepadconnected').finally(() => clearInterval(hammer));
  device.report(['key', SOUTH, 0], ['key', NORTH, 1], ['axis', 0, 32767]);
  await until(() => [from('hook').at(-1), from('shown').at(-1), from('action')], ['north', 'x 1', ['jump']]);
  await device.destroy();
  await until(() => [from('hook').at(-1), from('shown').at(-1)], ['gamepaddisconnected', 'none']);
  await until(() => from('key'), ['keydown Enter', 'keyup Enter']);
  assert.deepEqual(from('error'), []);
});
