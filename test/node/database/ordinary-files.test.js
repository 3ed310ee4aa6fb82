import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { parseMappings } from '../../../src/node/database/parse.ts';
import { decodeText } from '../../../src/node/files/decode.ts';
import { collectWarnings, nextTurn, openManager } from '../../support/managers.js';
import { runProgram } from '../../support/processes.js';
import { guidOf } from '../../support/profiles.js';
import { attachPad, detachAll } from '../../support/sdl-pads.js';

afterEach(() => {
  detachAll();
  vi.unstubAllEnvs();
});

const line = (name) => `${guidOf()},${name},a:b0,`;
const namesIn = (bytes) => {
  const { mappings, problems } = parseMappings(decodeText(bytes));
  return { names: mappings.map(({ name }) => name), problems };
};

it('reads an EmulationStation file under # comments, and counts their lines', () => {
  const xml = readFileSync('test/fixtures/es_input.cfg', 'utf8');
  expect(parseMappings(`# mine <3\r\n\r\n  # too\n${xml}`)).toEqual(parseMappings(xml));
  expect(parseMappings('# mine\n<inputList>\n<inputConfig deviceName="x"/></inputList>').problems).toEqual([
    { line: 3, message: 'the entry binds no control' },
  ]);
});

it('reads lines that were appended in UTF-16 and UTF-8, in any order', () => {
  const appended = fc.record({
    name: fc.constantFrom('Plain', 'Café', '上海 Pad'),
    encoding: fc.constantFrom('utf8', 'utf16le'),
    mark: fc.constantFrom('', '\uFEFF'),
  });
  fc.assert(
    fc.property(fc.array(appended, { minLength: 1, maxLength: 5 }), (lines) => {
      const bytes = lines.map(({ name, encoding, mark }, at) =>
        Buffer.from(`${at === 0 || encoding === 'utf16le' ? mark : ''}${line(name)}\r\n`, encoding),
      );
      expect(namesIn(Buffer.concat(bytes))).toEqual({ names: lines.map(({ name }) => name), problems: [] });
    }),
    { seed: 1 },
  );
});

it.for(['', '\uFEFF'])('reads a line that PowerShell appended to a file with no last line end (mark %j)', (mark) => {
  const bytes = Buffer.concat([Buffer.from(line('Old')), Buffer.from(`${mark}${line('New')}\r\n`, 'utf16le')]);
  expect(namesIn(bytes)).toEqual({ names: ['Old', 'New'], problems: [] });
});

it("reads a line in the quotes that cmd's echo keeps", () => {
  expect(namesIn(Buffer.from(`"${line('Quoted')}" \r\n`))).toEqual({ names: ['Quoted'], problems: [] });
});

it.for(['"', "'"])('reads SDL_GAMECONTROLLERCONFIG between %s', async (mark) => {
  attachPad({ known: false });
  const { guid } = openManager().describe(0);
  vi.stubEnv('SDL_GAMECONTROLLERCONFIG', `${mark}${line('Other')}\n${guid},Mine,a:b3,${mark}`);
  const manager = openManager();
  const warnings = collectWarnings(manager);
  await nextTurn();
  expect({ source: manager.describe(0).source, warnings }).toEqual({
    source: 'SDL_GAMECONTROLLERCONFIG',
    warnings: [],
  });
});

it.for([',', '\n'])('a file of 15 MB of %j fits in a heap of 100 MB', async (character) => {
  const { printed } = await runProgram(
    `print(new lib.GamepadManager({ driver: 'none' }).on('warning', () => {}).addMappings('0'.repeat(32) + ${JSON.stringify(character)}.repeat(15e6)).problems.length)`,
    { nodeArgs: ['--max-old-space-size=100'] },
  );
  expect(printed).toEqual([1]);
});
