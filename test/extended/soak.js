// Run by soak.test.js in a process of its own, so that its memory and handles are all its own.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep, setImmediate as nextTurn } from 'node:timers/promises';
import { GamepadManager } from 'gamepad-node';
import koffi from 'koffi';
import { seededRandom } from '../support/random.js';
import { attachPad } from '../support/sdl-pads.js';

const random = seededRandom(20261220);
const manager = new GamepadManager({ driver: process.argv[2] });
const totals = { plugs: 0, mostPads: 0, effects: 0, unsettled: 0 };

/** What each slot should hold, and what the events say is held. */
const model = [];
const heard = new Map();
manager.on('gamepadconnected', ({ gamepad }) => heard.set(gamepad.index, new Set()));
manager.on('buttondown', ({ gamepad, button }) => heard.get(gamepad.index).add(button));
manager.on('buttonup', ({ gamepad, button }) => assert(heard.get(gamepad.index).delete(button)));
manager.on('gamepaddisconnected', ({ gamepad }) => {
  assert.equal(heard.get(gamepad.index).size, 0);
  heard.delete(gamepad.index);
});

function plug() {
  const name = `Pad ${random(50)}`;
  const free = model.indexOf(null);
  model[free === -1 ? model.length : free] = { name, pad: attachPad({ name }), buttons: new Set(), leftX: 0 };
}

function unplug(slot) {
  model[slot].pad.detach();
  model[slot] = null;
}

function play(slot) {
  const entry = model[slot];
  const button = random(4);
  if (!entry.buttons.delete(button)) entry.buttons.add(button);
  entry.pad.button(button, entry.buttons.has(button));
  entry.leftX = -random(32769) + 0;
  entry.pad.axis(0, entry.leftX);
  if (random(4) > 0) return;
  totals.effects++;
  totals.unsettled++;
  const params = { duration: [1, 60_000][random(2)], startDelay: random(2), strongMagnitude: 1 };
  const { vibrationActuator } = manager.getGamepads()[slot];
  vibrationActuator.playEffect('dual-rumble', params).then(() => totals.unsettled--);
}

async function compare() {
  const gamepads = manager.getGamepads();
  await nextTurn();
  assert.equal(gamepads.length, model.length);
  model.forEach((entry, slot) => {
    if (!entry) return assert(gamepads[slot] === null && !heard.has(slot));
    const { id, index, axes, buttons } = gamepads[slot];
    assert(id.startsWith(`${entry.name} (`) && index === slot && axes[0] === entry.leftX / 32768);
    assert.deepEqual(new Set(buttons.flatMap(({ pressed }, button) => (pressed ? button : []))), entry.buttons);
    assert.deepEqual(heard.get(slot), entry.buttons);
  });
}

/** From glibc's allocator, which SDL and koffi use. The resident size is too noisy to show a small leak. */
function nativeBytesInUse() {
  if (process.platform !== 'linux') return 0;
  const { fields } = koffi
    .load('libc.so.6')
    .func('mallinfo2', koffi.struct({ fields: koffi.array('size_t', 10) }), [])();
  return Number(fields[7]);
}

const usedSlots = () => model.flatMap((entry, slot) => (entry ? slot : []));

async function soakUntil(plugs) {
  for (; totals.plugs < plugs; totals.plugs++) {
    const used = usedSlots();
    totals.mostPads = Math.max(totals.mostPads, used.length);
    for (let moves = used.length > 0 ? random(4) : 0; moves > 0; moves--) play(used[random(used.length)]);
    if (used.length === 0 || (used.length < 16 && random(2))) plug();
    else unplug(used[random(used.length)]);
    await compare();
  }
  usedSlots().forEach(unplug);
  await compare();
  // Hot-plug events wait for @kmamal/sdl's pump, which runs once a second.
  await sleep(1100);
  // V8 frees its own native memory in the background, so the least of several samples counts.
  let native = Infinity;
  for (let sample = 0; sample < 6; sample++) {
    globalThis.gc();
    await sleep(50);
    native = Math.min(native, nativeBytesInUse());
  }
  return {
    heap: process.memoryUsage().heapUsed,
    native,
    descriptors: readdirSync('/dev/fd').length,
    handles: process.getActiveResourcesInfo().length,
    listeners: process.eventNames().map((name) => process.listenerCount(name)),
  };
}

const early = await soakUntil(6000);
const late = await soakUntil(10_000);
manager.close();
console.log(JSON.stringify({ ...totals, early, late }));
