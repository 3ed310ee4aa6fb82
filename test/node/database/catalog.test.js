import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Catalog } from '../../../src/node/database/catalog.ts';
import { compileDatabase } from '../../../src/node/database/compile.ts';
import { scratchFolder } from '../../support/environment.js';
import { guidOf } from '../../support/profiles.js';

const [one, other] = [1, 2].map((product) => guidOf({ vendor: 0x1209, product }));

describe('lines that are read ahead', () => {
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
    const bytes = Buffer.from([one, other].map((guid) => `${guid},${name},a:b0,\n`).join(''));
    writeFileSync(path, compileDatabase([{ source: { name: 'Test', format: 'sdl' }, bytes }]).content);
  }

  const namesFor = (guid, isExact = true) => catalog.sdlLines({ guid }, isExact).map(({ name }) => name);

  it('answer the same question once, and no other', () => {
    download('Old');
    catalog.readAhead(one);
    download('New');
    expect([namesFor(other), namesFor(one, false), namesFor(one), namesFor(one)].flat()).toEqual([
      'New',
      'New',
      'Old',
      'New',
    ]);
  });

  it('warn of a bad database only when they are used', () => {
    writeFileSync(path, 'something else\n');
    catalog.readAhead(one);
    expect(warn.mock.calls).toEqual([]);
    download('New');
    namesFor(one);
    expect(warn.mock.calls).toEqual([['BAD_DATABASE', expect.stringContaining('not a gamepad-node database')]]);
  });
});
