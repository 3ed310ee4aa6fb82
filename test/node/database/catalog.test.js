import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Catalog } from '../../../src/node/database/catalog.ts';
import { compileDatabase } from '../../../src/node/database/compile.ts';
import { scratchFolder } from '../../support/environment.js';
import { guidOf } from '../../support/profiles.js';

const [one, other] = [1, 2].map((product) => guidOf({ vendor: 0x1209, product }));

describe('mappings that are read ahead', () => {
  let path, catalog, warn;

  beforeEach(() => {
    const folder = scratchFolder();
    vi.stubEnv('XDG_DATA_HOME', folder);
    mkdirSync(join(folder, 'gamepad-node'));
    path = join(folder, 'gamepad-node/mappings.db');
    catalog = new Catalog((warn = vi.fn()));
  });
  afterEach(() => vi.unstubAllEnvs());

  function download(name) {
    const lines = [one, other].map((guid) => `${guid},${name},a:b0,\n`).join('');
    const entries = `<inputList><inputConfig type="joystick" deviceName="${name}" deviceGUID="${one}">
      <input name="b" type="button" id="0" value="1"/></inputConfig></inputList>`;
    const files = [
      { source: { name: 'Lines', format: 'sdl' }, bytes: Buffer.from(lines) },
      { source: { name: 'Batocera', format: 'emulationstation' }, bytes: Buffer.from(entries) },
    ];
    writeFileSync(path, compileDatabase(files).content);
  }

  const namesFor = (guid, isExact = true) => catalog.sdlLines({ guid }, isExact).map(({ name }) => name);

  it('answer the same question once, and no other', () => {
    download('Old');
    catalog.readAhead(one, false);
    download('New');
    expect([namesFor(other), namesFor(one, false), namesFor(one), namesFor(one)].flat()).toEqual([
      'New',
      'New',
      'Old',
      'New',
    ]);
  });

  it.for([
    [true, 'Old'],
    [false, 'New'],
  ])('include entries only when asked to (%s)', ([withEntries, name]) => {
    download('Old');
    catalog.readAhead(one, withEntries);
    download('New');
    expect(catalog.esEntries({ guid: one }, 'guid')).toMatchObject([{ name }]);
  });

  it('warn of a bad database only when they are used', () => {
    writeFileSync(path, 'something else\n');
    catalog.readAhead(one, false);
    expect(warn.mock.calls).toEqual([]);
    download('New');
    namesFor(one);
    expect(warn.mock.calls).toEqual([['BAD_DATABASE', expect.stringContaining('not a gamepad-node database')]]);
  });
});
