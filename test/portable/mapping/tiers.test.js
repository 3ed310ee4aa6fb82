import { describe, expect, it } from 'vitest';
import { choose, controlsFor, esFile, evdevDevice, guidOf, onAxis, onKey, range } from '../../support/profiles.js';

// The bottom button has code 290, SDL's number 2. SDL's line follows the labels, and calls 289 "a".
const PAD = { keys: range(288, 299), axes: [0, 1, 2, 5, 16, 17], rest: { 2: -32768, 5: -32768 } };
const BY_LABELS = 'a:b1,b:b2,back:b8,guide:b10,lefttrigger:a2,leftx:a0,lefty:a1,x:b0,y:b3';
const line = (fields = BY_LABELS, ids = {}) => `${guidOf(ids)},Plain Pad,${fields},`;
const FACE = ['b button 7 1 290', 'a button 6 1 289', 'y button 8 1 291', 'x button 5 1 288'];
const entry = (identity = {}, inputs = FACE) => esFile(identity, inputs);

function bottomButton(overrides, sources) {
  const device = evdevDevice({ ...PAD, ...overrides });
  const choice = choose(device, sources);
  return [choice.tier, ...Object.keys(onKey(device, choice, 290)).filter((name) => !/[XY]$/.test(name))].join(' ');
}

describe('the tiers', () => {
  it.for([
    ['sdl east', { hasRumble: true }, { database: [line(), entry()] }],
    ['positional south', {}, { database: [line(), entry()] }],
    ['emulationstation south', { builtInMapping: line() }, { database: [entry()] }],
    ['sdl east', { builtInMapping: line() }, {}],
    ['sdl east', { builtInMapping: line('a:b2,back:b8') }, { database: [line()] }],
    ['sdl east', {}, { database: [line()], user: [line('y:b2', { version: 2 })] }],
    ['user north', {}, { database: [line(BY_LABELS, { version: 1 })], user: [line('y:b2', { version: 2 })] }],
    ['emulationstation south', { hasRumble: true }, { database: [entry()] }],
    ['sdl east', {}, { database: [line()] }],
    ['generic east', {}, {}],
    ['user north', { hasRumble: true }, { database: [line(), entry()], user: [line('y:b2'), line('x:b2')] }],
    ['user south', { hasRumble: true }, { database: [line()], user: [entry()] }],
    ['user west', {}, { user: ['default,Any,x:b2,', 'default,Any,y:b2,'] }],
    ['user north', {}, { user: ['default,Any,x:b2,', line('y:b2')] }],
    ['emulationstation south', {}, { database: [entry()], user: ['default,Any,x:b2,'] }],
    ['sdl east', {}, { database: [line()], user: ['default,Any,x:b2,'] }],
    ['generic east', {}, { user: ['default,Any,x:b2,platform:Windows,'] }],
  ])('give %s: case %#', ([expected, device, sources]) => {
    expect(bottomButton(device, sources)).toBe(expected);
  });

  it('say why', () => {
    expect(choose(evdevDevice(PAD), { database: [line(), entry()] })).toMatchObject({
      source: 'database',
      reason: 'SDL knows it, it has no rumble, and the entry "Plain Pad" matches by GUID and name.',
    });
  });

  it("do not take SDL's own guess from evdev codes for sources", () => {
    expect(
      bottomButton(
        { hasRumble: true, builtInMapping: line('a:b0,b:b1,x:b3,y:b4,back:b10,leftx:a0,crc:1234') },
        { database: [entry()] },
      ),
    ).toBe('emulationstation south');
  });
});

describe("SDL's lines", () => {
  const guid = guidOf({ crc: 0x1234 });

  it('match exactly, then without the CRC, then by the nearest version', () => {
    const lines = [
      line('a:b2,crc:1234'),
      line('b:b2'),
      line('x:b2', { version: 0x0111 }),
      line('y:b2', { version: 0x0500 }),
    ];
    expect(lines.map((_, at) => bottomButton({ guid }, { database: lines.slice(at) }))).toEqual([
      'sdl south',
      'sdl east',
      'sdl west',
      'sdl north',
    ]);
  });

  it('do not cross platforms, buses or kernel drivers', () => {
    const database = [line('a:b2,platform:Windows'), line('a:b2', { bus: 5 }), line('a:b2', { version: 0x8110 })];
    expect(bottomButton({}, { database })).toBe('generic east');
  });

  it('go by position even if SDL started with labels, unless the user asks for labels', () => {
    const builtInMapping = line(`${BY_LABELS},hint:SDL_GAMECONTROLLER_USE_BUTTON_LABELS:=1`);
    expect(bottomButton({ builtInMapping }, {})).toBe('sdl south');
    const onMac = evdevDevice({ ...PAD, builtInMapping, platform: 'darwin' });
    expect(onKey(onMac, choose({ ...onMac, codes: null }, { database: [line()] }), 290)).toEqual({ south: 1 });
    expect(bottomButton({ builtInMapping }, { hints: { SDL_GAMECONTROLLER_USE_BUTTON_LABELS: '1' } })).toBe('sdl east');
    expect(bottomButton({ builtInMapping: line('b:b1,a:b2,hint:!SDL_GAMECONTROLLER_USE_BUTTON_LABELS:=1') }, {})).toBe(
      'sdl south',
    );
  });

  it("never swap a second time on SDL's own drivers", () => {
    const ids = { driver: 0x68 };
    expect(
      bottomButton(
        { guid: guidOf(ids), builtInMapping: line('a:b2,back:b8,b:b1', ids) },
        { database: [line(BY_LABELS, ids)] },
      ),
    ).toBe('sdl south');
  });
});

describe('an entry', () => {
  const AS_WEST = ['y button 0 1 290'];

  it('is preferred by GUID with name, then GUID, then vendor and product, then name', () => {
    const entries = [
      entry({ name: 'Plain   Pad  ' }, ['b button 0 1 290']),
      entry({ name: 'Other' }, ['a button 0 1 290']),
      entry({ name: 'Another', guid: guidOf({ bus: 5 }) }, AS_WEST),
      entry({ guid: null }, ['x button 2 1']),
    ];
    const results = entries.map((_, at) => bottomButton({}, { database: entries.slice(at).reverse() }).split(' ')[1]);
    expect(results).toEqual(['south', 'east', 'west', 'north']);
  });

  it("goes by the kernel's name, which SDL may have rewritten", () => {
    expect(
      bottomButton(
        { name: 'Rewritten', kernelName: 'Plain Pad' },
        { database: [entry({ name: 'Rewritten' }, AS_WEST), entry()] },
      ),
    ).toBe('emulationstation south');
  });

  it.for([
    ['names a control that the device lacks', {}, [entry({}, [...FACE, 'start button 9 1 315'])]],
    ['is for a GUID that unlike devices share', {}, [entry({ name: 'One' }), entry({ name: 'Two' }, AS_WEST)]],
    ['has only part of the name', {}, [entry({ name: 'Plain', guid: null })]],
    ["has the name of another maker's pad", {}, [entry({ guid: guidOf({ vendor: 0xbeef }) })]],
    ['is for another kernel driver', {}, [entry({ guid: guidOf({ version: 0x8111 }) })]],
    ['meets a HIDAPI device', { guid: guidOf({ driver: 0x68 }) }, [entry()]],
    ['meets another platform', { platform: 'darwin' }, [entry()]],
    [
      "shares only a handheld's placeholder GUID",
      { guid: guidOf({ bus: 0x19, vendor: 1 }) },
      [entry({ name: 'Other', guid: guidOf({ bus: 0x19, vendor: 1 }) })],
    ],
  ])("leaves SDL's mapping alone if it %s", ([, device, database]) => {
    const ownLine = `${device.guid ?? guidOf()},Plain Pad,${BY_LABELS},`;
    expect(bottomButton(device, { database: [ownLine, ...database] })).toBe('sdl east');
  });

  it('goes by code when a low key shifts the numbers', () => {
    expect(bottomButton({ keys: [114, 115, ...range(289, 299), 288] }, { database: [entry()] })).toBe(
      'emulationstation south',
    );
  });

  it("keeps SDL's home button, analog trigger and stick", () => {
    const device = evdevDevice(PAD);
    const choice = choose(device, {
      database: [line(), entry({}, [...FACE, 'select button 8 1 296', 'hotkey button 8 1 296', 'l2 button 6 1 294'])],
    });
    expect([
      onKey(device, choice, 298),
      onKey(device, choice, 296),
      onAxis(device, choice, 2, 0),
      onAxis(device, choice, 0, 32767),
    ]).toEqual([{ home: 1 }, { select: 1 }, { leftTrigger: 0.5 }, { leftX: 1 }]);
  });

  it('drops what SDL had on a button that the entry uses otherwise', () => {
    const device = evdevDevice(PAD);
    expect(onKey(device, choose(device, { database: [line(), entry({}, ['start button 0 1 298'])] }), 298)).toEqual({
      start: 1,
    });
  });

  it.for([
    ['a pedal that rests high', ['l2 axis 2 -1 2'], 32767, -32768],
    ['half of a shared axis', ['l2 axis 2 -1 2', 'r2 axis 2 1 2'], 0, -32768],
    ['an axis that rests in the middle', ['l2 axis 2 1 2'], 128, 32767],
    ['a direction that was recorded backward', ['l2 axis 2 -1 2', 'r2 axis 3 1 5'], -32768, 32767],
  ])('reads a trigger on %s as released, then pulled', ([, inputs, rest, pulled]) => {
    const device = evdevDevice({ ...PAD, rest: { 2: rest, 5: -32768 } });
    const choice = choose(device, { database: [entry({}, inputs)] });
    expect(controlsFor(choice.bindings, device.state).leftTrigger ?? 0).toBeLessThan(0.01);
    expect(onAxis(device, choice, 2, pulled)).toEqual({ leftTrigger: 1 });
  });

  it("is read in RetroPie's dialect, by ids", () => {
    const device = evdevDevice(PAD);
    const inputs = [
      'leftshoulder button 4 1',
      'pageup button 9 1',
      'righttop button 7 1',
      'leftthumb button 10 1',
      'hotkeyenable button 11 1',
      'leftanalogleft axis 1 1',
      'leftanalogright axis 1 -1',
      'rightanalogup button 5 1',
    ];
    const choice = choose(device, { database: [entry({ guid: null }, inputs)] });
    expect([292, 295, 298, 299, 293].map((code) => onKey(device, choice, code))).toEqual([
      { leftShoulder: 1 },
      { rightTrigger: 1 },
      { leftStick: 1 },
      { home: 1 },
      { rightY: -1 },
    ]);
    expect(onAxis(device, choice, 1, -32768)).toEqual({ leftX: 1 });
  });
});
