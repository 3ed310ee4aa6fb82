import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { parseMappings } from '../../../src/node/database/mapping-file.ts';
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

const SECOND_ENCODING = { message: expect.stringContaining('second encoding') };

it.for([
  ['UTF-16 after UTF-8', 'utf8', 'utf16le', ''],
  ['UTF-16 with its mark after UTF-8', 'utf8', 'utf16le', '\uFEFF'],
  ['UTF-8 after UTF-16', 'utf16le', 'utf8', ''],
])('keeps the first line of a file with %s, and names the cause for the second', ([, first, second, mark]) => {
  const start = Buffer.from(`${first === 'utf16le' ? '\uFEFF' : ''}${line('Old')}\r\n`, first);
  expect(namesIn(Buffer.concat([start, Buffer.from(`${mark}${line('New')}\r\n`, second)]))).toEqual({
    names: ['Old'],
    problems: [{ line: 2, ...SECOND_ENCODING }],
  });
});

it('uses both lines of a file in UTF-8 and Windows-1252, and names the cause of the garbled name', () => {
  const bytes = Buffer.concat(['utf8', 'latin1'].map((encoding) => Buffer.from(`${line('Café')}\n`, encoding)));
  expect(namesIn(bytes)).toMatchObject({ names: { length: 2 }, problems: [SECOND_ENCODING] });
});

it('reads any Western name in each encoding, under comments in English or none', () => {
  const name = fc.constantFrom('Café', 'Mando España', 'Größe', 'Pad®', 'Håndkontroll', 'João', 'Controlé');
  const comment = fc.constantFrom('', '# This is the pad that the children use in the living room\n'.repeat(3));
  fc.assert(
    fc.property(name, comment, fc.constantFrom('utf8', 'latin1', 'utf16le'), (name, comment, encoding) => {
      const text = `${encoding === 'utf16le' ? '\uFEFF' : ''}${comment}${line(name)}\n`;
      expect(namesIn(Buffer.from(text, encoding))).toEqual({ names: [name], problems: [] });
    }),
    { seed: 1 },
  );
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
