// Where a driver assigned the codes, they are the truth: with no database, with one, and after a kernel update.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Catalog } from '../../../src/node/database/catalog.ts';
import { parseMappings } from '../../../src/node/database/mapping-file.ts';
import { familyOf } from '../../../src/node/devices/naming.ts';
import { chooseMapping } from '../../../src/portable/mapping/choose.ts';
import { corpusFolder, hasCorpus } from '../../support/environment.js';
import { controlsFor, evdevDevice, guidOf, onAxis, onKey, range, OWN_LAYOUT } from '../../support/profiles.js';
import { USUAL_PADS } from '../../support/usual-pads.js';

const NOTHING = { user: [], hints: {}, sdlLines: () => [], esEntries: () => [] };
const HAT_MASKS = { dpadUp: 1, dpadRight: 2, dpadDown: 4, dpadLeft: 8 };
const axisOf = (source) => parseInt(source.slice(1));

function deviceOf({ name, ids, layout, otherKeys }, hasRumble, changeKeys = (keys) => keys) {
  const sources = Object.values(layout).filter(Boolean);
  const axes = sources.filter((it) => /^a\d/.test(it)).map(axisOf);
  const triggers = [layout.leftTrigger, layout.rightTrigger].filter((it) => typeof it === 'string');
  return evdevDevice({
    name,
    guid: guidOf(ids),
    family: familyOf({ name, vendorId: ids.vendor, productId: ids.product }),
    keys: changeKeys([...sources.filter(Number.isInteger), ...otherKeys]),
    axes: [...axes, ...(sources.includes('hat') ? [16, 17] : [])],
    analog: axes,
    rest: Object.fromEntries(triggers.map((source) => [axisOf(source), -32768])),
    hasRumble,
  });
}

function expectLayout(device, layout, sources) {
  const choice = chooseMapping(device, sources);
  const present = Object.entries(layout).filter(([, it]) => typeof it === 'string' || device.codes.button.includes(it));
  const effectOf = ([control, source]) => {
    if (source === 'hat') return controlsFor(choice.bindings, device.state, ({ hat }) => (hat[0] = HAT_MASKS[control]));
    return Number.isInteger(source) ? onKey(device, choice, source) : onAxis(device, choice, axisOf(source), 32767);
  };
  expect([controlsFor(choice.bindings, device.state), ...present.map(effectOf)], choice.reason).toEqual([
    {},
    ...present.map(([control, source]) => ({ [control]: String(source).endsWith('-') ? -1 : 1 })),
  ]);
}

const catalog = new Catalog((_, message) => expect.fail(message));

it.for(USUAL_PADS)('$label is right with no database', (pad) => expectLayout(deviceOf(pad, true), pad.layout, NOTHING));

describe.skipIf(!hasCorpus)('with the database', () => {
  it.for(USUAL_PADS)('$label is right, with or without rumble', (pad) => {
    for (const hasRumble of [true, false]) expectLayout(deviceOf(pad, hasRumble), pad.layout, catalog);
  });

  it('no control moves when a kernel update adds, drops and so renumbers keys', () => {
    const F310 = {
      ...USUAL_PADS[1],
      name: 'Logitech Gamepad F310',
      ids: { vendor: 0x046d, product: 0xc21d, version: 0x4014 },
    };
    const assigned = [F310, ...USUAL_PADS].filter(({ label }) => !/Bluetooth|first|Joy-Con|Classic/.test(label));
    const newKeys = [1, 114, 115, 240, 256, 288, 302, 306, 312, 313, 319, ...range(544, 551), ...range(714, 720)];
    fc.assert(
      fc.property(
        fc.constantFrom(...assigned),
        fc.subarray(newKeys, { maxLength: 5 }),
        fc.subarray([307, 308, 311, ...range(314, 318)], { maxLength: 3 }),
        fc.boolean(),
        (pad, added, dropped, hasRumble) => {
          // A paddle or a d-pad moves to its new code, and does not keep its old one.
          const isFresh = (code) => code < 548 || code > 551 || !pad.layout.paddle1;
          const change = (keys) => [...keys.filter((code) => !dropped.includes(code)), ...added.filter(isFresh)];
          expectLayout(deviceOf(pad, hasRumble, change), pad.layout, catalog);
        },
      ),
      { seed: 19, numRuns: 400 },
    );
  });

  it("a device with just the controls of one of Batocera's entries has its face buttons where that says", () => {
    const FACE = { b: 'south', a: 'east', y: 'west', x: 'north' };
    const { mappings } = parseMappings(readFileSync(join(corpusFolder, 'batocera_es_input.cfg'), 'utf8'));
    const isUnique = (entry) =>
      mappings.filter(({ name, guid }) => name === entry.name && guid === entry.guid).length === 1;
    const entries = mappings.filter(
      (it) => isUnique(it) && it.inputs.every(({ type, code }) => type === 'hat' || code !== null),
    );
    expect(entries.length).toBeGreaterThan(240);
    for (const { name, guid, inputs } of entries.filter((it) => !OWN_LAYOUT.test(it.name))) {
      const codes = (kind) => inputs.filter(({ type }) => type === kind).map(({ code }) => code);
      const hat = codes('hat').length > 0 ? [16, 17] : [];
      const device = evdevDevice({ name, guid, keys: codes('button'), axes: [...codes('axis'), ...hat] });
      const choice = chooseMapping(device, catalog);
      for (const input of inputs.filter((it) => it.type === 'button' && it.name in FACE))
        expect(onKey(device, choice, input.code), name).toHaveProperty(FACE[input.name], 1);
    }
  });

  it('a look-up that reads only what it reaches chooses as one that reads everything', () => {
    const eager = {
      ...NOTHING,
      sdlLines: (device) => catalog.sdlLines(device, false),
      esEntries: (device, reach) => catalog.esEntries(device, reach === 'all' ? reach : 'name'),
    };
    const pads = USUAL_PADS.flatMap((pad) => [deviceOf(pad, true), deviceOf(pad, false)]);
    const otherVersions = pads.map((pad) => ({ ...pad, guid: `${pad.guid.slice(0, 24)}77${pad.guid.slice(26)}` }));
    const otherIds = pads.map((pad) => ({ ...pad, guid: guidOf({ vendor: 1 }) }));
    for (const device of [...pads, ...otherVersions, ...otherIds])
      expect(chooseMapping(device, catalog), device.guid).toEqual(chooseMapping(device, eager));

    const xbox = { guid: guidOf({ crc: 0x1234, vendor: 0x045e, product: 0x028e, version: 0x0114 }) };
    const versions = (isExact) => new Set(catalog.sdlLines(xbox, isExact).map(({ guid }) => guid.slice(24, 28)));
    expect([[...versions(true)], versions(false).size > 5]).toEqual([['1401'], true]);
    const entryVersions = (reach) => new Set(catalog.esEntries(xbox, reach).map(({ guid }) => guid.slice(24, 28)));
    expect([[...entryVersions('guid')], entryVersions('ids').size > 2]).toEqual([['1401'], true]);
  });
});
