// Pads that we have no codec for, and that say nothing without SDL or SDL3.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeOpaque, FOUR_HATS, INPUT } from '../../support/hid/descriptors.js';
import { openOnNodeHid } from '../codec-managers.js';
import { openManager, padCount, startCli, until } from '../rig.js';
import { leaveToHidGeneric, plugRecorded } from '../uhid-pads.js';

const VENDORS_OWN = [0x06, 0x00, 0xff, 0x09, 0x01, ...describeOpaque([[0x01, 64, INPUT]]).slice(4)];

function plug(t, vendor, product, descriptor = VENDORS_OWN) {
  leaveToHidGeneric(t);
  const ids = { name: 'Some Device', bus: 3, vendor, product, version: 1 };
  return plugRecorded(t, { ...ids, descriptor: Buffer.from(descriptor).toString('hex'), rest: null });
}

function warningsOf(manager) {
  const warnings = [];
  manager.on('warning', ({ code, message }) => warnings.push(`${code} ${message}`));
  return warnings;
}

for (const driver of ['native', 'direct']) {
  test(`a Switch 2 pad that is plugged in on ${driver} gets one warning, and is listed in case another program starts it`, async (t) => {
    const manager = openManager(t, { driver });
    const warnings = warningsOf(manager);
    await plug(t, 0x057e, 0x2069, FOUR_HATS);
    await until(() => [padCount(manager), warnings.length], [1, 1]);
    assert.match(
      warnings[0],
      /^NEEDS_SDL "Nintendo Switch 2 Pro Controller" \(057e:2069\) needs SDL3.*sdl2-compat.*GAMEPAD_NODE_SDL.*idProduct\}=="2069"/,
    );
  });
}

test('doctor names the GameCube adapter, which has no event node', async (t) => {
  await plug(t, 0x057e, 0x0337);
  const { problems } = JSON.parse((await startCli(t, ['doctor', '--json']).ended).stdout);
  assert.match(problems.join('\n'), /"Nintendo GameCube Adapter".*SDL3.*libusb/);
});

test('the option ignore silences it, and Linux needs no SDL for the Steam Deck', async (t) => {
  await plug(t, 0x057e, 0x0337);
  await plug(t, 0x28de, 0x1205);
  const warnings = warningsOf(openManager(t, { ignore: ['057e:0337'] }));
  await sleep(100);
  assert.deepEqual(warnings, []);
});

for (const [product, advice] of [
  [0x1205, /"Steam Deck".*gamepad-node setup --force/],
  [0x1102, /"Steam Controller".*brew install sdl2-compat.*libSDL2-2\.0\.0\.dylib/],
]) {
  test(`macOS: Valve's ${product.toString(16)} is named, with what brings it to life`, async (t) => {
    await plug(t, 0x28de, product);
    const warnings = warningsOf(openOnNodeHid(t));
    await until(() => warnings.length, 1);
    assert.match(warnings[0], advice);
  });
}
