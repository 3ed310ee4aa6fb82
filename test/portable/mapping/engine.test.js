import { describe, expect, it } from 'vitest';
import { UNREPORTED } from '../../../src/portable/vocabulary/raw-state.ts';
import { apply, applyChange, compile } from '../../../src/portable/mapping/binding-table.ts';
import { parseSdlLine } from '../../../src/portable/mapping/sdl-format.ts';
import { choose, controlsFor, evdevDevice, guidOf, onAxis, onKey, range, rawState } from '../../support/profiles.js';
import { seededRandom } from '../../support/random.js';

const bindingsOf = (fields) => parseSdlLine(`${guidOf()},Pad,${fields}`).bindings;

it.for([
  ['leftx:a0', [-1, -0.5, 0, 1]],
  ['leftx:a0~', [1, 0.5, 0, -1]],
  ['leftx:+a0', [0, 0, -1, 1]],
  ['+leftx:-a0', [1, 0.5, 0, 0]],
  ['-leftx:a0', [0, -0.25, -0.5, -1]],
  ['lefttrigger:a0', [0, 0.25, 0.5, 1]],
  ['lefttrigger:a0~', [1, 0.75, 0.5, 0]],
  ['lefttrigger:-a0', [1, 0.5, 0, 0]],
  ['a:-a0', [1, 0, 0, 0]],
  ['a:a0', [0, 0, 0, 1]],
])('%s follows the axis, and rests until it is reported', ([field, expected]) => {
  const read = (raw) =>
    Object.values(controlsFor(bindingsOf(field), rawState(0, 1, 0), (state) => (state.axis[0] = raw)))[0] ?? 0;
  expect([-32768, -16384, 0, 32767, UNREPORTED].map(read)).toEqual([...expected, 0]);
});

it('drops bindings to controls that the device lacks, and packs the extra buttons', () => {
  const table = compile(bindingsOf('paddle2:b0,misc1:b9,touchpad:b1,leftx:a3'), rawState(2, 0, 0));
  expect([table.extraButtons, table.outputs.map(({ index }) => index)]).toEqual([
    ['touchpad', 'paddle2'],
    [18, 17],
  ]);
});

it('releases one side of a hat before it presses the other', () => {
  const state = rawState(0, 0, 1);
  state.hat[0] = 8;
  const calls = [];
  apply(compile(bindingsOf('dpleft:h0.8,dpright:h0.2'), state).affected.hat[0], state, {
    setButton: (...call) => calls.push(call),
  });
  expect(calls.slice(0, 2)).toEqual([
    [15, 0],
    [14, 1],
  ]);
});

it('ends where the whole table does when it follows one change at a time', () => {
  const random = seededRandom(7);
  const pick = (...choices) => choices[random(choices.length)];
  const field = () =>
    `${pick('leftx', 'lefty', 'rightx', '+leftx', '-lefty', 'lefttrigger', 'a')}:${pick('a0', 'a1', 'a2', '+a0', '-a1', 'a2~', 'b0', 'h0.1')}`;
  const follower = (values) => ({
    setAxis: (index, value) => (values[`axis ${index}`] = value),
    setButton: (index, value) => (values[`button ${index}`] = value),
  });
  let copies = 0;
  for (let round = 0; round < 500; round++) {
    const [fields, state] = [Array.from({ length: 1 + random(4) }, field).join(), rawState(1, 3, 1)];
    const [table, stepwise, whole] = [compile(bindingsOf(fields), state), {}, {}];
    copies += table.copies.filter((axis) => axis >= 0).length;
    apply(table.outputs, state, follower(stepwise));
    for (let step = 0; step < 8; step++) {
      const [kind, index] = pick(['axis', 0], ['axis', 1], ['axis', 2], ['button', 0], ['hat', 0]);
      state[kind][index] = kind === 'axis' ? pick(-32768, 0, 32767, UNREPORTED, random(65536) - 32768) : random(2);
      applyChange(table, kind, index, state, follower(stepwise));
      apply(table.outputs, state, follower(whole));
      expect(stepwise, fields).toEqual(whole);
    }
  }
  expect(copies).toBeGreaterThan(50);
});

describe('generic layouts', () => {
  const withoutCodes = (buttons, axes, hats, low = []) => {
    const state = rawState(buttons, axes, hats);
    for (const index of low) state.axis[index] = -32768;
    return { ...evdevDevice({ keys: [] }), platform: 'win32', codes: null, state };
  };

  it.for([
    ['Xbox 360 style', withoutCodes(11, 6, 1, [2, 5]), 0],
    ['PlayStation style', withoutCodes(14, 6, 1, [3, 4]), 1],
    ['DirectInput style', withoutCodes(12, 4, 1), 1],
    ['plain joystick', withoutCodes(4, 2, 0), 0],
  ])('recognise the %s by its shape', ([source, device, south]) => {
    const choice = choose(device);
    expect([choice.tier, choice.source, controlsFor(choice.bindings, device.state)]).toEqual(['generic', source, {}]);
    expect(controlsFor(choice.bindings, device.state, (state) => (state.button[south] = 1))).toEqual({ south: 1 });
  });

  it('read code 307 as west on an Xbox-like pad and north on one that follows the kernel', () => {
    const keys = [304, 305, 307, 308, 310, 311];
    const devices = [keys, [...keys, 312, 313]].map((codes) => evdevDevice({ keys: codes, axes: [0, 1, 3, 4] }));
    expect(devices.map((device) => onKey(device, choose(device), 307))).toEqual([{ west: 1 }, { north: 1 }]);
  });

  it("find an Android pad's right stick and triggers", () => {
    const device = evdevDevice({
      keys: range(304, 318),
      axes: [0, 1, 2, 5, 9, 10, 16, 17],
      rest: { 9: -32768, 10: -32768 },
    });
    const choice = choose(device);
    expect([onAxis(device, choice, 5, 32767), onAxis(device, choice, 10, 32767), onKey(device, choice, 307)]).toEqual([
      { rightY: 1 },
      { leftTrigger: 1 },
      { west: 1 },
    ]);
  });

  it('keep every button of a large joystick within reach', () => {
    const device = evdevDevice({ keys: range(288, 303), axes: [0, 1, 2, 5, 16, 17] });
    expect(onKey(device, choose(device), 303)).toEqual({ extra3: 1 });
  });
});
