// Devices as the mapping engine sees them, for tests that need no SDL.
import { AXES, STANDARD_BUTTONS } from '../../src/portable/vocabulary/controls.ts';
import { numberControls } from '../../src/node/devices/linux/evdev/numbering.ts';
import { apply, compile } from '../../src/portable/mapping/binding-table.ts';
import { chooseMapping } from '../../src/portable/mapping/choose.ts';
import { parseMappings } from '../../src/node/database/mapping-file.ts';

const littleEndian = (number) =>
  number
    .toString(16)
    .padStart(4, '0')
    .replace(/(..)(..)/, '$2$1');

export const guidOf = ({ bus = 3, crc = 0, vendor = 0xf00d, product = 1, version = 0x0110, driver = 0 } = {}) =>
  [bus, crc, vendor, 0, product, 0, version, driver].map(littleEndian).join('');

export const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

export const rawState = (buttons, axes, hats) => ({
  button: new Int32Array(buttons),
  axis: new Int32Array(axes),
  hat: new Int32Array(hats),
});

/**
 * A Linux device with these evdev codes. `rest` gives axes, by code, a value other than 0. Hats' codes in `analog` are axes.
 * The ranges of those in `signed` go below 0.
 */
export function evdevDevice({
  keys,
  axes = [0, 1],
  analog = [],
  signed = [],
  rest = {},
  name = 'Plain Pad',
  ...overrides
}) {
  const sorted = (codes) => [...new Set(codes)].sort((a, b) => a - b);
  const isHat = (code) => code >= 16 && code <= 23 && !analog.includes(code);
  const hats = new Set(axes.filter(isHat).map((code) => code >> 1)).size;
  const state = rawState(sorted(keys).length, sorted(axes).filter((code) => !isHat(code)).length, hats);
  const codes = numberControls(
    sorted(keys),
    new Map(
      sorted(axes).map((code) => [
        code,
        isHat(code) ? { min: -1, max: 1 } : { fuzz: 1, min: signed.includes(code) ? -128 : 0 },
      ]),
    ),
  );
  codes.axis.forEach((code, index) => (state.axis[index] = rest[code] ?? 0));
  return {
    platform: 'linux',
    name,
    kernelName: name,
    guid: guidOf(),
    builtInMapping: null,
    hasRumble: false,
    state,
    codes,
    ...overrides,
  };
}

/** Chooses from mapping texts: `database` may mix both formats, and `user` goes from most to least important. */
export function choose(device, { database = [], user = [], hints = {} } = {}) {
  const load = (text, source) => parseMappings(text).mappings.map((mapping) => ({ ...mapping, source }));
  const all = database.flatMap((text) => load(text, 'database'));
  return chooseMapping(device, {
    user: user.map((text, at) => load(text, `user ${at}`)),
    sdlLines: () => all.filter(({ format }) => format === 'sdl'),
    esEntries: () => all.filter(({ format }) => format !== 'sdl'),
    hints,
  });
}

/** The controls that are away from rest after `change` has been made to a copy of `state`. An extra axis rests anywhere. */
export function controlsFor(bindings, state, change = () => {}) {
  const copy = { button: state.button.slice(), axis: state.axis.slice(), hat: state.hat.slice() };
  change(copy);
  const table = compile(bindings, copy);
  const names = [...STANDARD_BUTTONS, ...table.extraButtons];
  const active = {};
  const set = (name, value) => value && (active[name] = value);
  apply(table.outputs, copy, {
    setButton: (index, value) => set(names[index], value),
    setAxis(index, value) {
      const { input } = table.outputs.find((it) => it.kind === 'stick' && it.index === index).bindings[0];
      const hasMoved = copy.axis[input.index] !== state.axis[input.index];
      if (index < AXES.length || hasMoved) set([...AXES, ...table.extraAxes][index], value);
    },
  });
  return active;
}

export const onKey = (device, { bindings }, code) =>
  controlsFor(bindings, device.state, (state) => (state.button[device.codes.button.indexOf(code)] = 1));
export const onAxis = (device, { bindings }, code, value) =>
  controlsFor(bindings, device.state, (state) => (state.axis[device.codes.axis.indexOf(code)] = value));

/** An EmulationStation file with one entry. An input is "name type id value code", and the code may be left out. */
export function esFile({ name = 'Plain Pad', guid = guidOf() }, inputs) {
  const tag = (input) =>
    input
      .split(' ')
      .map((value, at) => `${['name', 'type', 'id', 'value', 'code'][at]}="${value}"`)
      .join(' ');
  const lines = inputs.map((input) => `    <input ${tag(input)} />\n`).join('');
  return `<inputList>\n  <inputConfig type="joystick" deviceName="${name}"${guid ? ` deviceGUID="${guid}"` : ''}>\n${lines}  </inputConfig>\n</inputList>\n`;
}

/** The names of entries that have the buttons as an emulator wants them. Each of these pads has one layout on all our drivers. */
export const OWN_LAYOUT = /^MD\/Gen Control Pad$|^(Nintendo Co., Ltd. )?N64 Controller$/;
