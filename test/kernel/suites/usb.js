// Debian's usbip and the kernel's own vhci-hcd and xpad, over loopback.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Axis, Button } from 'gamepad-node';
import { serveGamepads } from 'gamepad-node/remote';
import { createUsbGamepad, createVirtualGamepad } from 'gamepad-node/virtual';
import { run } from '../../support/processes.js';
import { active, openManager, padCount, startCli, until } from '../rig.js';

async function usbip(...args) {
  const { status, stdout, stderr } = await run('usbip', args, { timeout: 60_000 });
  assert.equal(status, 0, stderr);
  return stdout;
}

const attach = (port) => usbip('--tcp-port', String(port), 'attach', '--remote', '127.0.0.1', '--busid', '1-1');

function noteRumble(pad) {
  const levels = [];
  pad.on('rumble', ({ strongMagnitude, weakMagnitude }) => levels.push([strongMagnitude, weakMagnitude]));
  return () => levels.at(-1);
}

test('usbip lists and attaches a USB pad, and xpad reads it and rumbles it', async (t) => {
  const pad = await createUsbGamepad();
  t.after(() => pad.disconnect());
  assert.match(await usbip('list', '--remote', '127.0.0.1'), /1-1: .*\(045e:028e\).*\(ff\/5d\/01\)/s);
  await attach(pad.port);
  const manager = openManager(t);
  await until(() => [manager.describe(0)?.tier, manager.describe(0)?.family], ['sdl', 'xbox']);

  for (const name of Object.keys(Button)) {
    pad.press(name);
    await until(() => active(manager), { [name]: 1 });
    pad.release(name);
  }
  for (const name of Object.keys(Axis)) {
    for (const value of [-1, 0.5, 0]) {
      pad.setAxis(name, value);
      await until(() => active(manager), value ? { [name]: value } : {});
    }
  }
  let taps = 0;
  manager.on('buttondown', () => taps++);
  for (let tap = 0; tap < 10; tap++) for (const value of [1, 0]) pad.setButton('south', value);
  await until(() => taps, 10);

  const rumble = noteRumble(pad);
  void manager.getGamepads()[0].vibrationActuator.playEffect('dual-rumble', { duration: 600_000, weakMagnitude: 1 });
  await until(rumble, [0, 1]);
  await usbip('detach', '--port', '0');
  await until(() => [rumble(), padCount(manager)], [[0, 0], 0]);
});

test('"usb --connect" exports a received pad', async (t) => {
  // Two processes share one emulated core here, so the link may drop and return; each step waits that out.
  const source = openManager(t, { driver: 'none' });
  const pad = createVirtualGamepad({ manager: source });
  pad.press('north');
  const server = await serveGamepads(source, { port: 0 });
  const { output, child } = startCli(t, ['usb', '--port', '0', '--connect', server.url, '--token', server.token]);
  await until(() => output.stdout.includes('busid'));
  await attach(/--tcp-port (\d+)/.exec(output.stdout)[1]);
  const game = openManager(t);
  await until(() => active(game), { north: 1 });
  pad.disconnect();
  await until(() => active(game), {});
  child.kill('SIGINT');
  await until(() => padCount(game), 0);
});

test('"usb --combine" exports two pads as one', async (t) => {
  const source = openManager(t, { driver: 'none' });
  for (const name of ['north', 'east']) createVirtualGamepad({ manager: source, name }).press(name);
  const server = await serveGamepads(source, { port: 0 });
  const { output } = startCli(t, ['usb', '--combine', '--port', '0', '--connect', server.url, '--token', server.token]);
  await until(() => output.stdout.includes('busid'));
  await attach(/--tcp-port (\d+)/.exec(output.stdout)[1]);
  const game = openManager(t);
  await until(() => active(game), { east: 1, north: 1 });
  await usbip('detach', '--port', '0');
  await until(() => padCount(game), 0);
});
