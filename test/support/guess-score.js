// How well a pad that nothing describes is laid out: each of Batocera's products is rebuilt from its entry, and disguised.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parseMappings } from '../../src/node/database/mapping-file.ts';
import { chooseMapping } from '../../src/portable/mapping/choose.ts';
import { ES_TARGETS } from '../../src/portable/mapping/es-names.ts';
import { isPlaceholder } from '../../src/portable/mapping/identify.ts';
import { splitTarget } from '../../src/portable/mapping/sdl-format.ts';
import { parseGuid } from '../../src/portable/vocabulary/guid.ts';
import { usbId } from '../../src/portable/util/text.ts';
import { corpusFolder } from './environment.js';
import { controlsFor, evdevDevice, range } from './profiles.js';

// The source loads its XML parser with `require`, which the benchmark's ES modules lack.
globalThis.require ??= createRequire(import.meta.url);

const end = (value) => (value < 0 ? -32768 : 32767);
const hasIds = ({ guid }) => !isPlaceholder(guid) && parseGuid(guid).vendorId !== 0;
const productOf = (entry) => (hasIds(entry) ? usbId(parseGuid(entry.guid)) : entry.name);

/** An entry names only the keys that it uses. Where each one's number is its code's place in a row, the device has that row. */
function keysOf(buttons) {
  const codes = buttons.map(({ code }) => code);
  const first = [288, 304].find((start) => buttons.every(({ id, code }) => code === start + id));
  return first && codes.length > 0 ? range(first, Math.max(...codes)) : codes;
}

function rebuild({ inputs }) {
  const [buttons, axes, hats] = ['button', 'axis', 'hat'].map((kind) => inputs.filter(({ type }) => type === kind));
  const triggers = axes.filter(
    ({ name, code }) => /^[lr]2$/.test(name) && axes.filter((it) => it.code === code).length === 1,
  );
  return evdevDevice({
    keys: keysOf(buttons),
    axes: [...axes.map(({ code }) => code), ...(hats.length > 0 ? [16, 17] : [])],
    rest: Object.fromEntries(triggers.map(({ code, value }) => [code, end(-value)])),
  });
}

/** Whether the input moves its control, the right way. */
function isRight({ name, type, code, value }, device, bindings) {
  const { control, half } = splitTarget(ES_TARGETS[name]);
  const active = controlsFor(bindings, device.state, (state) => {
    if (type === 'hat') state.hat[0] = value;
    else state[type][device.codes[type].indexOf(code)] = type === 'axis' ? end(value) : 1;
  });
  return active[control] === (half || 1) && !(control in controlsFor(bindings, device.state));
}

/** `mayVote`: whether the entries of the other products are there. */
export function scoreGuess(mayVote) {
  const { mappings } = parseMappings(readFileSync(join(corpusFolder, 'batocera_es_input.cfg'), 'utf8'));
  const entries = mappings.map((entry) => ({ ...entry, source: 'Batocera' }));
  const withCodes = entries.filter(({ inputs }) => inputs.every(({ type, code }) => type === 'hat' || code !== null));
  const products = [...new Map(withCodes.toReversed().map((entry) => [productOf(entry), entry])).values()];
  const results = products.map((entry) => {
    const others = entries.filter((other) => productOf(other) !== productOf(entry) && other.name !== entry.name);
    const esEntries = (_, reach) => (mayVote && reach === 'all' ? others : []);
    const device = rebuild(entry);
    const { bindings } = chooseMapping(device, { user: [], hints: {}, sdlLines: () => [], esEntries });
    // The hotkey is a matter of taste.
    const inputs = entry.inputs.filter(({ name }) => !name.startsWith('hotkey'));
    return { wrong: inputs.filter((input) => !isRight(input, device, bindings)), controls: inputs.length };
  });
  const sum = (count) => results.reduce((total, result) => total + count(result), 0);
  return {
    devices: results.length,
    whollyRight: sum(({ wrong }) => Number(wrong.length === 0)),
    controls: 1 - sum(({ wrong }) => wrong.length) / sum(({ controls }) => controls),
  };
}
