// One small device of each kind that real hardware got wrong. The kernel tests run the captured ones.
import { describe, expect, it } from 'vitest';
import { compile } from '../../../src/portable/mapping/binding-table.ts';
import { whyNotAPad } from '../../../src/node/manager/local-devices.ts';
import { UNREPORTED } from '../../../src/portable/vocabulary/raw-state.ts';
import { choose, controlsFor, esFile, evdevDevice, guidOf, onAxis, onKey, range } from '../../support/profiles.js';

const [LOW, HIGH] = [-32768, 32767];
const XBOX_KEYS = [304, 305, 307, 308, 310, 311, ...range(314, 318)];
const XBOX = {
  keys: XBOX_KEYS,
  axes: [...range(0, 5), 16, 17],
  rest: { 2: LOW, 5: LOW },
  hasRumble: true,
  family: 'xbox',
};
const HID = { keys: range(288, 299), axes: [0, 1, 2, 5, 16, 17], hasRumble: true };
const DPAD = 'dpup:h0.1,dpright:h0.2,dpdown:h0.4,dpleft:h0.8';
const XBOX_FIELDS = `a:b0,b:b1,x:b2,y:b3,leftshoulder:b4,rightshoulder:b5,back:b6,start:b7,guide:b8,leftstick:b9,rightstick:b10,leftx:a0,lefty:a1,lefttrigger:a2,rightx:a3,righty:a4,righttrigger:a5,${DPAD}`;
const line = (fields, ids) => `${guidOf(ids)},Known Pad,${fields},`;

function mapped(overrides, sources) {
  const device = evdevDevice(overrides);
  const choice = choose(device, sources);
  const { extraButtons, extraAxes } = compile(choice.bindings, device.state);
  return {
    ...choice,
    extras: [...extraButtons, ...extraAxes],
    atRest: controlsFor(choice.bindings, device.state),
    key: (code) => Object.keys(onKey(device, choice, code)).join(),
    axis: (code, value = HIGH) => onAxis(device, choice, code, value),
    hat: (index, mask) => controlsFor(choice.bindings, device.state, (state) => (state.hat[index] = mask)),
  };
}

describe('every control is reachable', () => {
  const LARGE = { ...XBOX, keys: [...XBOX_KEYS, 720], axes: [...XBOX.axes, 18, 19, 40] };

  it.for([
    ['sdl', { database: [line(XBOX_FIELDS)] }],
    ['user', { user: [line(XBOX_FIELDS)] }],
    ['positional', { database: [line(XBOX_FIELDS, { version: 1 }), esFile({}, ['b button 0 1 304'])] }],
    ['generic', {}],
  ])('on the tier %s', ([tier, sources]) => {
    const pad = mapped(LARGE, sources);
    expect([pad.tier, pad.key(720), pad.hat(1, 1), pad.hat(1, 2), pad.axis(40)]).toEqual([
      tier,
      'extra1',
      { extra2: 1 },
      { extra5: 1 },
      { extraAxis1: 1 },
    ]);
  });

  it.for([
    [
      "a trigger's key",
      { ...XBOX, keys: [...XBOX_KEYS, 312, 313], family: null },
      'a:b0,b:b1,y:b2,x:b3,leftshoulder:b4,rightshoulder:b5,back:b8,start:b9,guide:b10,leftstick:b11,rightstick:b12,leftx:a0,lefty:a1,lefttrigger:a2,rightx:a3,righty:a4,righttrigger:a5',
    ],
    [
      "a plain HID pad's trigger buttons",
      { ...HID, axes: XBOX.axes },
      'x:b0,a:b1,b:b2,y:b3,leftshoulder:b4,rightshoulder:b5,back:b8,start:b9,leftstick:b10,rightstick:b11,leftx:a0,lefty:a1,rightx:a2,lefttrigger:a3,righttrigger:a4,righty:a5',
    ],
    ["xpad's second d-pad", { ...XBOX, keys: [...XBOX_KEYS, ...range(704, 707)] }, XBOX_FIELDS],
  ])('but %s is no phantom', ([, device, fields]) => {
    expect(mapped(device, { database: [line(`${fields},${DPAD}`)] }).extras).toEqual([]);
  });

  it("and an Elite pad's paddles go by their codes", () => {
    const pad = mapped(
      { ...XBOX, keys: [...XBOX_KEYS, ...range(708, 711)] },
      { database: [line(`${XBOX_FIELDS},paddle1:b12,paddle4:b15`)] },
    );
    expect(range(708, 711).map(pad.key)).toEqual(['paddle1', 'paddle3', 'paddle2', 'paddle4']);
  });
});

describe('a line is checked against the device', () => {
  it('gives way to the codes where they say otherwise', () => {
    const device = { ...XBOX, keys: [...XBOX_KEYS, 312, 313], axes: [0, 1, 3, 4, 16, 17] };
    const pad = mapped(device, { database: [line(XBOX_FIELDS)] });
    expect([307, 312, 314, 316].map(pad.key)).toEqual(['west', 'leftTrigger', 'select', 'home']);
    expect([pad.axis(3), pad.source, pad.extras]).toEqual([{ rightX: 1 }, 'evdev codes', []]);
    expect(pad.reason).toMatch(
      /The line "Known Pad" from database has select, start.* where the device's codes say otherwise/,
    );
  });

  it("is dropped whole where only its d-pad is for another kernel's keys", () => {
    const fields = XBOX_FIELDS.replace(DPAD, 'dpleft:b11,dpright:b12,dpup:b13,dpdown:b14');
    const pad = mapped({ ...XBOX, keys: [...XBOX_KEYS, ...range(544, 547)] }, { database: [line(fields)] });
    expect([pad.source, pad.key(544), pad.hat(0, 1), pad.extras]).toEqual(['evdev codes', 'dpadUp', { dpadUp: 1 }, []]);
  });

  it('is dropped where it has a trigger on half of its axis', () => {
    const pad = mapped(XBOX, { database: [line(XBOX_FIELDS.replace(':a5', ':-a5'))] });
    expect([pad.source, pad.atRest]).toEqual(['evdev codes', {}]);
  });

  it("gives way to the name's entry, or else to the codes, where handhelds share its GUID", () => {
    const ids = { bus: 0x19, vendor: 0xf00d };
    const handheld = { keys: [304, 305, 307, 308, ...range(544, 547)], guid: guidOf(ids), hasRumble: true };
    const byLabels = line('a:b1,b:b0,x:b2,y:b3', ids);
    const entryOf = (name) => esFile({ name, guid: guidOf(ids) }, ['b button 0 1 307', 'x button 0 1 304']);
    expect(mapped(handheld, { database: [byLabels, entryOf('Plain Pad')] }).key(307)).toBe('south');
    expect(mapped(handheld, { database: [byLabels, entryOf('Another')] }).key(304)).toBe('south');
  });

  it('gives way to a line for another version that fits', () => {
    const database = [line('a:b1,leftx:a0,rightx:a4'), line('a:b2,leftx:a0,rightx:a2', { version: 0x0200 })];
    expect(mapped(HID, { database }).key(290)).toBe('south');
  });

  it('keeps its buttons where only an axis is off', () => {
    const pad = mapped(HID, { database: [line('a:b2,leftx:a0,lefty:a1,rightx:a3,righty:a4')] });
    expect([pad.key(290), pad.axis(2), pad.axis(5)]).toEqual(['south', { rightX: 1 }, { rightY: 1 }]);
    expect(pad.reason).toContain('rightY on a4, which the device lacks');
  });

  it('may swap two buttons on purpose', () => {
    const swapped = XBOX_FIELDS.replace('back:b6,start:b7', 'back:b7,start:b6');
    expect(mapped(XBOX, { database: [line(swapped)] }).key(315)).toBe('select');
  });

  it('beats a near match when it is exact, among entries and among your own', () => {
    const near = esFile({ name: 'Other', guid: guidOf({ version: 0x0200 }) }, ['x button 2 1 290']);
    expect(mapped({ ...HID, hasRumble: false }, { database: [line('a:b2'), near] }).key(290)).toBe('south');
    expect(mapped(HID, { user: [line('y:b2', { version: 0x0200 }), line('a:b2')] }).key(290)).toBe('south');
  });

  it("is not used where SDL has built it in for another kernel driver's version", () => {
    const fields = 'a:b0,back:b9,leftshoulder:b5,start:b10,x:b3';
    const pad = mapped({ ...HID, builtInMapping: line(fields) }, { database: [line(fields, { version: 0x8111 })] });
    expect(pad.tier).toBe('generic');
  });

  it.for([
    ['line', line('y:b2,start:b40'), 'has start on b40, which the device lacks'],
    ['entry', esFile({}, ['x button 2 1', 'start button 40 1']), 'has start, which the device lacks'],
  ])('is obeyed, with a warning, if it is your own %s', ([, text, warning]) => {
    const pad = mapped(HID, { user: [text] });
    expect([pad.key(290), pad.warnings]).toEqual(['north', [expect.stringContaining(warning)]]);
  });

  it("and 8BitDo's Android mode goes by position with no line at all", () => {
    const device = {
      keys: range(304, 319),
      axes: [0, 1, 2, 5, 9, 10, 16, 17],
      rest: { 9: LOW, 10: LOW },
      guid: guidOf({ vendor: 0x2dc8 }),
    };
    expect([304, 305, 307, 308].map(mapped(device).key)).toEqual(['east', 'south', 'north', 'west']);
  });
});

it.for([
  ['USB Hand Brake', 'handbrake'],
  ['Logitech MOMO Racing', 'wheel'],
  ['Momonga Pad', 'gamepad'],
  ['T.16000M', 'flight stick'],
  ['SideWinder Precision 2', 'flight stick'],
  ['SideWinder Game Pad', 'gamepad'],
  ['DDR Mat', 'dance mat'],
  ['Address Pad', 'gamepad'],
  ['RadioMaster TX16S', 'radio'],
  ['Fighting Stick Mini', 'arcade stick'],
  ['Fighting Commander', 'gamepad'],
  ['Plain Pad', 'wheel', { vendor: 0x046d, product: 0xc262 }],
  ['Plain Pad', 'gamepad', { vendor: 0x046d, product: 0xc216 }],
  ['Plain Pad', 'wheel', { vendor: 0x0eb7, product: 0x0e03 }],
  ['Plain Pad', 'drums', { vendor: 0x12ba, product: 0x0210 }],
])('tells by its name or ids that "%s" is a %s', ([name, kind, ids]) => {
  expect(mapped({ ...HID, name, guid: guidOf(ids) }).kind).toBe(kind);
});

describe('the evidence of the device itself', () => {
  const ANDROID_FIELDS = `a:b0,b:b1,x:b3,y:b4,leftx:a0,lefty:a1,rightx:a2,righty:a3,righttrigger:a4,lefttrigger:a5,${DPAD}`;
  const EVERY_KEY = { ...XBOX, keys: range(304, 318) };

  it("shows that a program means the codes of every key that it declares, by xpad's axes", () => {
    const program = { ...EVERY_KEY, signed: [0, 1, 3, 4] };
    const pad = mapped(program, { database: [line(ANDROID_FIELDS, { version: 1 })] });
    expect([pad.atRest, pad.key(307), pad.key(310), pad.axis(3)]).toEqual([{}, 'west', 'leftShoulder', { rightX: 1 }]);
    expect(mapped({ ...program, kernelDriver: 'hid-generic' }).key(310)).toBe('select');
  });

  it("shows the same of a board, by its d-pad's keys", () => {
    const pad = mapped({ keys: [...range(304, 315), ...range(544, 547)], axes: [] });
    expect([310, 314, 544].map(pad.key)).toEqual(['leftShoulder', 'select', 'dpadUp']);
  });

  it("drops another version's line whose stick and trigger rest the wrong way round, and not for one held control", () => {
    const database = [line(ANDROID_FIELDS, { version: 1 })];
    expect(mapped(EVERY_KEY, { database })).toMatchObject({
      atRest: {},
      reason: expect.stringContaining('rest elsewhere'),
    });
    expect(mapped({ ...EVERY_KEY, rest: { 2: LOW, 4: LOW, 5: LOW } }, { database }).tier).toBe('sdl');
  });

  it("keeps a wheel's pedals off the triggers where its entry has the axes of another driver", () => {
    const name = 'Racing Wheel';
    const database = [
      esFile({ name }, ['b button 0 1 288', 'joystick1left axis 0 -1 0', 'l2 axis 1 -1 1', 'r2 axis 2 -1 5']),
    ];
    const wheel = (axes) =>
      mapped({ name, keys: range(288, 291), axes, rest: { 1: HIGH, 2: HIGH, 5: HIGH } }, { database });
    expect(wheel([0, 1, 5]).axis(5, LOW)).toEqual({ rightTrigger: 1 });
    expect([2, 1, 5].map((code) => wheel([0, 1, 2, 5]).axis(code, LOW))).toEqual([
      { extraAxis1: -1 },
      { extraAxis2: -1 },
      { extraAxis3: -1 },
    ]);
  });

  it('lets a line use the key of an analog trigger, unless later buttons are out of place too', () => {
    const pad = { ...XBOX, keys: [304, 305, 311, 313, 315], family: null };
    const withStart = (start) =>
      mapped(pad, { database: [line(`a:b0,b:b1,rightshoulder:b3,righttrigger:a5,${start}:b4`)] });
    expect([withStart('start').key(313), withStart('back').key(313)]).toEqual(['rightShoulder', 'extra1']);
  });

  it('takes arrow keys for a d-pad, which a Wii Remote has sideways', () => {
    const arrows = [103, 108, 105, 106];
    const board = mapped({ keys: [...arrows, 304, 305], axes: [] });
    const remote = mapped({ keys: [...arrows, 257, 258, 304, 305, 407, 412], axes: [] });
    expect(arrows.map(board.key)).toEqual(['dpadUp', 'dpadDown', 'dpadLeft', 'dpadRight']);
    expect(board.formerNames.extra1).toBe('dpadUp');
    expect([...arrows, 257].map(remote.key)).toEqual(['dpadLeft', 'dpadRight', 'dpadDown', 'dpadUp', 'south']);
  });

  it("has triggers on a hat's codes from left to right, unless the driver has their keys too", () => {
    const pad = { axes: [0, 1, 20, 21], analog: [20, 21], rest: { 20: LOW, 21: LOW } };
    expect([XBOX_KEYS, [...XBOX_KEYS, 312, 313]].map((keys) => mapped({ ...pad, keys }).axis(20))).toEqual([
      { leftTrigger: 1 },
      { rightTrigger: 1 },
    ]);
  });

  it("keeps a gamepad's conventions off wheels and flight sticks", () => {
    expect(mapped({ name: 'Wheel Base', keys: [], axes: [0, 1] }).axis(0)).toEqual({ leftX: 1 });
    const stick = mapped({ keys: range(288, 299), axes: [0, 1, 5, 6, 16, 17] });
    expect([stick.kind, ...range(288, 291).map(stick.key)]).toEqual(['flight stick', 'south', 'east', 'west', 'north']);
  });
});

describe('at rest means neutral', () => {
  it.for([
    ['flight stick', { keys: range(288, 299), axes: [0, 1, 5, 6, 16, 17], rest: { 6: HIGH } }, 6],
    [
      'wheel',
      { keys: range(288, 299), axes: [0, 1, 2, 5, 16, 17], rest: { 1: HIGH, 2: HIGH, 5: HIGH }, feedback: [0x53] },
      1,
    ],
    ['pedals', { keys: [], axes: [0, 1, 2], rest: { 0: LOW, 1: LOW, 2: LOW } }, 0],
    ['handbrake', { keys: [], axes: [0], rest: { 0: LOW } }, 0],
    ['radio', { keys: range(304, 319), axes: range(0, 7), rest: { 2: HIGH, 4: LOW, 5: HIGH, 6: LOW, 7: LOW } }, 2],
    ['unknown', { keys: range(288, 291), axes: [0, 1, 2], rest: { 2: LOW } }, 2],
  ])('for the levers of the kind "%s"', ([kind, device, lever]) => {
    const pad = mapped(device);
    expect([pad.kind, pad.atRest, Object.keys(pad.axis(lever, 9000))]).toEqual([
      kind,
      {},
      [expect.stringMatching(/^extraAxis/)],
    ]);
  });

  it.for([
    ['flight stick', { keys: range(288, 299), axes: [0, 1, 2, 5, 6, 16, 17] }, [2, 5, 6]],
    ['wheel', { keys: range(304, 317), axes: [...range(0, 5), 16, 17], name: 'Wheel' }, range(0, 5)],
    ['pedals', { keys: [], axes: [0, 1, 2] }, [0, 1, 2]],
    ['radio', { keys: range(304, 319), axes: range(0, 7) }, range(0, 7)],
    [
      'wheel with an entry',
      { ...HID, name: 'Wheel' },
      [1, 2, 5],
      [esFile({ name: 'Wheel' }, ['l2 axis 2 -1 2', 'r2 axis 3 -1 5'])],
    ],
  ])('and a %s has one layout wherever its levers stand', ([, device, levers, database]) => {
    const layouts = [LOW, 0, HIGH, UNREPORTED].map((value) => {
      const rest = Object.fromEntries(levers.map((code) => [code, value]));
      return mapped({ ...device, rest }, { database }).bindings;
    });
    expect(layouts.slice(1)).toEqual(layouts.slice(0, -1));
  });

  it('for a throttle that has not reported yet', () => {
    const rest = Object.fromEntries([0, 1, 5, 6].map((code) => [code, UNREPORTED]));
    const pad = mapped({ keys: range(288, 299), axes: [0, 1, 5, 6, 16, 17], rest });
    expect([pad.atRest, pad.axis(6, LOW), pad.axis(5, LOW)]).toEqual([{}, { extraAxis1: -1 }, { rightX: -1 }]);
  });

  it('but not for a stick that is held', () => {
    expect(mapped({ ...HID, rest: { 0: LOW, 5: HIGH } }).atRest).toEqual({ leftX: -1, rightY: 1 });
    expect(mapped({ keys: range(288, 299), axes: [0, 1, 5, 6, 16, 17], rest: { 1: LOW } }).atRest).toEqual({
      leftY: -1,
    });
  });
});

describe('an entry that was saved wrongly', () => {
  it.for([LOW, UNREPORTED])('has its triggers turned round, from a rest of %d', (low) => {
    const pad = mapped({ ...XBOX, rest: { 2: low, 5: low } }, { user: [esFile({}, ['l2 axis 2 -1', 'r2 axis 5 -1'])] });
    expect([pad.atRest, pad.axis(2), pad.warnings[1]]).toEqual([
      {},
      { leftTrigger: 1 },
      expect.stringContaining('rightTrigger saved in the wrong direction'),
    ]);
  });

  it("loses the button that is a trigger's release", () => {
    const pad = mapped(XBOX, { user: [esFile({}, ['l2 axis 2 1', 'r2 axis 2 -1'])] });
    expect([pad.atRest, pad.axis(2, 0), pad.axis(5), pad.warnings]).toEqual([
      {},
      { leftTrigger: 0.5 },
      { rightTrigger: 1 },
      [expect.stringContaining('release of a trigger saved as rightTrigger')],
    ]);
  });
});

it.for([
  ['pedals', { axes: [3, 4, 5] }, null],
  ['a mat with no axes', { keys: range(288, 297) }, null],
  [
    'a pad that calls itself a keyboard',
    { name: 'Pad Keyboard', keys: [...range(1, 80), 304, 305], axes: [0, 1] },
    null,
  ],
  ['a receiver', { keys: [...range(1, 80), 272, 314, 315], axes: range(0, 8), relativeAxes: [0, 1] }, 'mouse'],
  ['a media node', { keys: [...range(113, 140), 314, 704], axes: [0, 1, 32] }, 'keyboard'],
  ['a keyboard that declares every key', { keys: range(1, 743) }, 'touchpad'],
  ['a mouse with many buttons', { keys: range(272, 291), axes: [40], relativeAxes: [0, 1] }, 'mouse'],
  ['a system node', { name: 'Board System Control', keys: [116, 288], axes: [0, 1] }, 'part of another'],
  ['a volume knob', { axes: [32] }, 'joystick button'],
  ["a laptop's accelerometer", { bus: 0x19, axes: [0, 1, 2] }, 'motion sensor'],
  ['one with two axes', { bus: 0x19, axes: [0, 1] }, 'motion sensor'],
  ["a handheld's stick", { name: 'adc-joystick', bus: 0x19, axes: [0, 1] }, null],
  ["a pad's sensors", { axes: range(0, 5), properties: [6] }, 'motion sensor'],
  ['a touchpad', { keys: [272, 325, 330], axes: [0, 1, 47], properties: [0] }, 'touchpad'],
  ["a tablet's buttons", { keys: [256, 304, 305, 331], axes: [0, 1, 8] }, 'touchpad'],
])('decides from its capabilities about %s', ([, declared, cause]) => {
  const evdev = { name: 'Thing', bus: 3, keys: [], axes: [], relativeAxes: [], properties: [], ...declared };
  expect(whyNotAPad({ name: evdev.name, vendorId: 1, productId: 1, evdev }, () => false)).toEqual(
    cause && expect.stringContaining(cause),
  );
});
