import { describe, expect, it } from 'vitest';
import { choose, controlsFor, esFile, evdevDevice, guidOf, onAxis, onKey, range } from '../../support/profiles.js';

const line = (fields, guid = guidOf()) => `${guid},Plain Pad,${fields},platform:Linux,`;
const FACE = 'a:b1,b:b2,x:b0,y:b3,leftshoulder:b4,rightshoulder:b5,back:b8,start:b9';
const HAT = 'dpup:h0.1,dpright:h0.2,dpdown:h0.4,dpleft:h0.8';
const onHat = (device, { bindings }, mask) => controlsFor(bindings, device.state, (state) => (state.hat[0] = mask));
const extrasOf = ({ bindings }) =>
  Object.fromEntries(
    bindings.filter(({ control }) => control.startsWith('extra')).map(({ control, input }) => [control, input.index]),
  );

describe('a mapping for a smaller pad', () => {
  const pad = (rest) => evdevDevice({ keys: range(288, 303), axes: [0, 1, 2, 5, 16, 17], rest });
  const database = [line(`${FACE},${HAT},lefttrigger:b6,righttrigger:b7`)];

  it('is filled in, and the extras that are left keep their names', () => {
    const choice = choose(pad(), { database });
    expect(onAxis(pad(), choice, 5, 32767)).toEqual({ rightY: 1 });
    expect(onKey(pad(), choice, 300)).toEqual({ home: 1 });
    expect(extrasOf(choice)).toEqual({ extra4: 13, extra5: 14, extra6: 15 });
    expect(choice.formerNames).toEqual({
      ...{ extra1: 'leftStick', extra2: 'rightStick', extra3: 'home' },
      ...{ extraAxis1: 'leftX', extraAxis2: 'leftY', extraAxis3: 'rightX', extraAxis4: 'rightY' },
    });
  });

  it('gets no stick from axes of which one stands at an end', () => {
    expect(extrasOf(choose(pad({ 2: -32768 }), { database }))).toMatchObject({ extraAxis3: 2, extraAxis4: 3 });
  });

  it('gets no buttons from a layout that it does not follow', () => {
    const choice = choose(pad(), { database: [line('a:b0,b:b1,leftshoulder:b2,rightshoulder:b3,start:b4')] });
    expect(onKey(pad(), choice, 300)).toEqual({ extra8: 1 });
  });

  it("is left as it is where it is the user's own", () => {
    expect(onAxis(pad(), choose(pad(), { user: database }), 0, 32767)).toEqual({ extraAxis1: 1 });
  });
});

it('a trigger has its key beside an axis that may never move, and the axis decides where it does', () => {
  const device = evdevDevice({ keys: range(304, 319), axes: [0, 1, 2, 5, 9, 10], rest: { 9: -32768, 10: -32768 } });
  const choice = choose(device);
  expect(onKey(device, choice, 312)).toEqual({ leftTrigger: 1 });
  const both = (state) => ([state.button[8], state.axis[5]] = [1, 0]);
  expect(controlsFor(choice.bindings, device.state, both)).toEqual({ leftTrigger: 0.5 });
});

describe('where a line and an entry differ', () => {
  const device = evdevDevice({ keys: range(288, 303), axes: [0, 1, 3, 4, 16, 17], rest: { 3: -32768, 4: -32768 } });
  const entry = esFile({}, [
    ...['b button 1 1 289', 'select button 8 1 296', 'start button 9 1 297'],
    ...['up button 12 1 300', 'l2 button 10 1 298'],
  ]);
  const database = [line(`${FACE},${HAT},leftx:a0,lefty:a1,lefttrigger:a2,righttrigger:a3`), entry];

  it.for([false, true])('a d-pad and a trigger work both ways, with rumble: %s', (hasRumble) => {
    const choice = choose({ ...device, hasRumble }, { database });
    expect(choice.tier).toBe(hasRumble ? 'sdl' : 'positional');
    expect([onKey(device, choice, 300), onHat(device, choice, 1)]).toEqual([{ dpadUp: 1 }, { dpadUp: 1 }]);
    expect([onKey(device, choice, 298), onAxis(device, choice, 3, 32767)]).toEqual([
      { leftTrigger: 1 },
      { leftTrigger: 1 },
    ]);
  });
});

it("a key from another of the pad's nodes is its home button, or nothing", () => {
  const device = evdevDevice({ keys: range(288, 300), axes: [0, 1] });
  const codes = { ...device.codes, button: [...device.codes.button, 172], borrowed: [172] };
  const whole = { ...device, codes, state: { ...device.state, button: new Int32Array(14) } };
  expect([onKey(whole, choose(whole), 172), onKey(whole, choose(whole), 300)]).toEqual([{ home: 1 }, { home: 1 }]);
  expect(extrasOf(choose(whole, { user: [line('a:b0')] }))).not.toHaveProperty('extra13');
});

it("an entry for another of the maker's products is not taken by its name", () => {
  const tierWith = (guid) =>
    choose(evdevDevice({ keys: range(288, 299) }), { database: [esFile({ guid }, ['b button 3 1 291'])] }).tier;
  expect({ otherProduct: tierWith(guidOf({ product: 2 })), noIds: tierWith(null) }).toEqual({
    otherProduct: 'generic',
    noIds: 'emulationstation',
  });
});

describe("a wheel's pedals", () => {
  const guid = guidOf({ vendor: 0x046d, product: 0xc26e });
  const database = [
    esFile({ name: 'Racing Wheel', guid }, ['b button 0 1 288', 'joystick1left axis 0 -1 0', 'r2 axis 1 1 1']),
  ];
  const wheel = (kernelDriver, pedal) =>
    evdevDevice({
      name: 'Racing Wheel',
      guid,
      kernelDriver,
      keys: range(288, 299),
      axes: [0, 1, 2],
      rest: { 1: pedal, 2: pedal },
    });

  it.for([
    ['hid-generic', 32767, 1],
    ['logitech-dd', -32768, -1],
  ])('on %s go the right way, with a foot on them or not', ([driver, released, rest]) => {
    for (const atFirst of [released, ~released]) {
      const choice = choose(wheel(driver, atFirst), { database });
      const device = wheel(driver, released);
      expect(controlsFor(choice.bindings, device.state)).toEqual({});
      expect(onAxis(device, choice, 1, ~released)).toEqual({ rightTrigger: 1 });
      expect(choice.extraRests).toEqual([rest]);
    }
  });

  it('are extra axes where the wheel and the entry disagree, and no driver settles it', () => {
    const device = wheel('', 32767);
    expect(onAxis(device, choose(device, { database }), 1, -32768)).toEqual({ extraAxis2: -1 });
  });
});

it('a turntable presses nothing, and an analog stick is no d-pad', () => {
  const held = (overrides) => {
    const device = evdevDevice({ keys: range(288, 303), ...overrides });
    return controlsFor(choose(device).bindings, device.state);
  };
  expect(held({ guid: guidOf({ vendor: 0x1ccf, product: 0x1018 }), rest: { 0: 32767, 1: -32768 } })).toEqual({});
  expect(Object.keys(held({ rest: { 0: 20000 } }))).toEqual(['leftX']);
});

it('entries serve a pad that is read by its descriptor on another system', () => {
  const device = {
    ...evdevDevice({ keys: range(288, 299) }),
    platform: 'darwin',
    linuxGuid: guidOf(),
    kernelName: null,
  };
  const entry = esFile({}, ['b button 0 1 291']);
  expect(onKey(device, choose(device, { database: [entry] }), 291)).toEqual({ south: 1 });
  const onWindows = { ...device, platform: 'win32', guid: guidOf({ version: 0 }), linuxGuid: guidOf() };
  expect(choose(onWindows, { database: [entry, `${onWindows.guid},Pad,a:b0,platform:Windows,`] }).tier).toBe(
    'positional',
  );
  expect(choose({ ...device, codes: null }, { database: [entry] }).tier).toBe('generic');
});

it("on another system, a product's name alone picks among the entries for its ids", () => {
  const named = { name: 'Plain Pad', platform: 'win32', kernelName: null, linuxGuid: guidOf() };
  const device = { ...evdevDevice({ keys: range(288, 299) }), ...named };
  const database = [
    esFile({ name: 'Other Pad' }, ['b button 0 1 290']),
    esFile({ name: 'Maker  Plain Pad' }, ['b button 0 1 291']),
  ];
  expect(onKey(device, choose(device, { database }), 291)).toEqual({ south: 1 });
});

describe('an entry with a stick on an axis that this system numbers otherwise', () => {
  const device = evdevDevice({ keys: range(288, 299), axes: [0, 1, 2, 5, 16, 17] });
  const inputs = ['b button 2 1 290', 'joystick2left axis 3 -1 3', 'joystick2up axis 4 -1 5'];

  it('gives its buttons, and the sticks are guessed', () => {
    const choice = choose(device, { database: [esFile({}, inputs)] });
    expect(choice.tier).toBe('emulationstation');
    expect(onKey(device, choice, 290)).toEqual({ south: 1 });
    expect(onAxis(device, choice, 2, 32767)).toEqual({ rightX: 1 });
  });

  it('is not used under another name, or with a button that the device lacks', () => {
    expect(choose(device, { database: [esFile({ name: 'Other Pad' }, inputs)] }).tier).toBe('generic');
    expect(choose(device, { database: [esFile({}, [...inputs, 'a button 20 1 308'])] }).tier).toBe('generic');
  });
});

it("on Windows, a line may have a trigger on its button, where the pad's descriptor has an axis for it too", () => {
  const android = evdevDevice({ keys: [...range(304, 318), 704], axes: [0, 1, 2, 5, 9, 10, 16, 17] });
  const device = { ...android, guid: guidOf({ vendor: 0x18d1, product: 0x9400 }), platform: 'win32', kernelName: null };
  const database = [`${device.guid},Plain Pad,a:b0,b:b1,x:b3,y:b4,righttrigger:b15,platform:Windows,`];
  expect(choose(device, { database }).tier).toBe('sdl');
});
