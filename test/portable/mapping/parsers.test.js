import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { AXES, NAMED_EXTRA_BUTTONS, STANDARD_BUTTONS } from '../../../src/portable/vocabulary/controls.ts';
import { decodeText } from '../../../src/node/files/decode.ts';
import { ES_TARGETS } from '../../../src/portable/mapping/es-names.ts';
import { parseMappings } from '../../../src/node/database/mapping-file.ts';
import { formatSdlLine } from '../../../src/node/database/sdl-file.ts';
import { esFile, guidOf } from '../../support/profiles.js';

const SDL_TEXT = readFileSync('test/fixtures/mappings.txt', 'utf8');
const ES_TEXT = readFileSync('test/fixtures/es_input.cfg', 'utf8');
const SEEDED = { seed: 20261220, numRuns: 500 };

const utf16 = (text) => Buffer.from(text, 'utf16le');

describe.for([
  ['SDL', SDL_TEXT, ['Café Pad™', 'Second Pad', 'Third Pad']],
  ['EmulationStation', ES_TEXT, ['Café & Co Pad™', 'Old Pad']],
])('an %s file', ([, text, names]) => {
  const clean = parseMappings(text);

  it('loads', () => {
    expect([clean.mappings.map(({ name }) => name), clean.problems]).toEqual([names, []]);
  });

  it.for(
    Object.entries({
      'a UTF-8 byte-order mark': () => Buffer.from(`\uFEFF${text}`),
      'UTF-16': () => utf16(`\uFEFF${text}`),
      'big-endian UTF-16': () => utf16(`\uFEFF${text}`).swap16(),
      'Windows-1252': () => Buffer.from(text.replace('™', '\x99'), 'latin1'),
      CRLF: () => Buffer.from(text.replaceAll('\n', '\r\n')),
      CR: () => Buffer.from(text.replaceAll('\n', '\r')),
      'upper-case GUIDs': () => Buffer.from(text.replace(/\b[0-9a-f]{32}\b/g, (guid) => guid.toUpperCase())),
      'blank lines': () => Buffer.from(`\n \n${text.replaceAll('\n', '\n\t\n')}`),
      'stray spaces': () =>
        Buffer.from(
          text
            .replaceAll(',', ' , ')
            .replaceAll(':b', ' : b')
            .replace(/(id|code|GUID)="(\w+)"/g, '$1 = " $2 "'),
        ),
      'no final comma or newline': () => Buffer.from(text.replaceAll(',\n', '\n').trimEnd()),
    }),
  )('is the same with %s', ([, save]) => {
    expect(parseMappings(decodeText(save()))).toEqual(clean);
  });

  it('names the cause for UTF-16 with no mark, and for one Windows-1252 byte amid UTF-8', () => {
    const mixed = Buffer.concat([Buffer.from(text.split('™')[0]), Buffer.of(0x99), Buffer.from(text.split('™')[1])]);
    for (const bytes of [utf16(text), mixed])
      expect(parseMappings(decodeText(bytes)).problems[0].message).toContain('second encoding');
  });

  it('never throws, however it is damaged', () => {
    const edit = fc.tuple(
      fc.nat(text.length),
      fc.nat(20),
      fc.oneof(
        fc.string({ unit: 'binary' }),
        fc.constantFrom(...'<>&",:\n', '<!--', '<![CDATA[', '</inputList>', '<!DOCTYPE'),
      ),
    );
    const damage = (edits) =>
      edits.reduce((damaged, [at, length, insert]) => damaged.slice(0, at) + insert + damaged.slice(at + length), text);
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 6 }), (edits) => {
        for (const { line, message } of parseMappings(damage(edits)).problems) {
          expect(line).toBeGreaterThan(0);
          expect(message).toMatch(/^\P{Cc}+$/u);
        }
      }),
      SEEDED,
    );
  });
});

describe('a bad SDL line is skipped with its line and cause', () => {
  it.for([
    ['0300,Short,a:b0', '"0300" is not a GUID'],
    [`${guidOf()},a:b0,b:b1`, 'the name is missing'],
    [`${guidOf()},Pad,leftsholder:b4`, 'unknown control "leftsholder"'],
    [`${guidOf()},Pad,a:q7`, 'a is bound to "q7"'],
    [`${guidOf()},Pad,dpup:h0.0`, 'dpup is bound to "h0.0"'],
    [`${guidOf()},Pad,With Comma,a:b0`, '"With Comma" is not of the form control:input'],
    [`${guidOf()},Pad,platform:Linux`, 'binds no control'],
    [`${guidOf()},Pad,constructor:b0`, 'unknown control'],
  ])('%s', ([bad, cause]) => {
    const { mappings, problems } = parseMappings(`\n${bad}\n${SDL_TEXT}`);
    expect([mappings.length, problems]).toEqual([3, [{ line: 2, message: expect.stringContaining(cause) }]]);
  });
});

describe('a bad EmulationStation entry is skipped with its line and cause', () => {
  it.for([
    ['id="5"', 'id="five"', 8, 'id is "five"'],
    ['type="hat"', 'type="dial"', 10, 'type is "dial"'],
    ['030000000df0', 'xyz', 7, 'is not a GUID'],
    ['&amp;', '&', 7, 'bad XML'],
    ['&amp;', '&copy;', 7, 'bad XML'],
    ['code="290" />', 'code="290">', 12, 'bad XML'],
    ['code="0" />\n  </inputConfig>', 'code="0" />\n', 7, 'not closed'],
  ])('%s made %s', ([good, bad, line, cause]) => {
    const { mappings, problems } = parseMappings(ES_TEXT.replace(good, bad));
    expect([mappings.map(({ name }) => name), problems[0]]).toEqual([
      ['Old Pad'],
      { line, message: expect.stringContaining(cause) },
    ]);
  });
});

describe('limits', () => {
  it('expand numeric entities and none that the document declares', () => {
    const withName = (name) =>
      parseMappings(`<!DOCTYPE inputList [<!ENTITY own "x">]>${esFile({ name }, ['a button 0 1'])}`);
    expect(withName('&#65;&#x42;&lt;').mappings[0].name).toBe('AB<');
    expect(withName('&own;')).toMatchObject({ mappings: [], problems: [{ line: 2 }] });
  });

  it('refuse deep nesting and great size', () => {
    const nested = (depth) => `<inputList>${'<a>'.repeat(depth - 1)}${'</a>'.repeat(depth - 1)}</inputList>`;
    expect(parseMappings(nested(32)).problems).toEqual([]);
    expect(() => parseMappings(nested(33))).toThrow('nested more than 32 levels');
    expect(() => parseMappings(' '.repeat(16 * 1024 * 1024 + 1))).toThrow('larger than 16 MB');
  });

  it.for(['x\n', '<', '<a b=&', ' ', ','])('end on megabytes of %j', (unit) => {
    expect(parseMappings(`${unit.repeat(4_000_000 / unit.length)}x`).mappings).toEqual([]);
  });

  it('tell other XML from an input file', () => {
    expect(parseMappings('<systemList></systemList>').problems[0].message).toContain('no inputList');
  });
});

describe('writing and reading round-trips', () => {
  const guid = fc.stringMatching(/^[0-9a-f]{32}$/);
  const name = fc.stringMatching(/^[!-+\--9;-~é]([ -+\--9;-~é]{0,20}[!-+\--9;-~é])?$/);
  const half = fc.constantFrom(-1, 0, 1);
  const record = (shape) => fc.record(shape, { noNullPrototype: true });

  it('SDL lines', () => {
    const input = fc.oneof(
      record({ kind: fc.constant('button'), index: fc.nat(255) }),
      record({ kind: fc.constant('hat'), index: fc.nat(3), mask: fc.integer({ min: 1, max: 15 }) }),
      record({ kind: fc.constant('axis'), index: fc.nat(63), half, inverted: fc.boolean() }),
    );
    const binding = fc.oneof(
      record({ control: fc.constantFrom(...AXES), half, input }),
      record({ control: fc.constantFrom(...STANDARD_BUTTONS, ...NAMED_EXTRA_BUTTONS), half: fc.constant(0), input }),
    );
    const condition = fc.option(
      record({ hint: fc.constant('SDL_SOME_HINT'), negated: fc.boolean(), byDefault: fc.boolean() }),
    );
    const mapping = record({
      format: fc.constant('sdl'),
      guid,
      name,
      bindings: fc.array(binding, { minLength: 1 }),
      platform: fc.constantFrom(null, 'Linux', 'Mac OS X'),
      condition,
    });
    fc.assert(
      fc.property(fc.array(mapping), (mappings) => {
        expect(parseMappings(mappings.map(formatSdlLine).join('\n'))).toEqual({ mappings, problems: [] });
      }),
      SEEDED,
    );
  });

  it('every control, under the name that SDL has for it', () => {
    const names = `a b x y leftshoulder rightshoulder lefttrigger righttrigger back start leftstick rightstick dpup dpdown
      dpleft dpright guide touchpad misc1 paddle1 paddle2 paddle3 paddle4 misc2 misc3 misc4 misc5 misc6 leftx lefty rightx righty`;
    const fields = names.split(/\s+/).map((name, at) => `${name}:b${at},`);
    const [mapping] = parseMappings(`default,All,constructor:b40,${fields.join('')}`).mappings;
    expect(mapping.bindings.map(({ control }) => control)).toEqual([
      ...STANDARD_BUTTONS,
      ...NAMED_EXTRA_BUTTONS,
      ...AXES,
    ]);
    expect(formatSdlLine(mapping)).toBe(`default,All,${fields.join('')}`);
  });

  it('any device name, as one line with the same bindings', () => {
    const [mapping] = parseMappings(SDL_TEXT).mappings;
    fc.assert(
      fc.property(
        fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('a:b0', 'A, Inc.\n', 'platform:iOS')),
        (anyName) => {
          expect(parseMappings(formatSdlLine({ ...mapping, name: anyName }))).toEqual({
            mappings: [{ ...mapping, name: expect.any(String) }],
            problems: [],
          });
        },
      ),
      SEEDED,
    );
  });

  it('EmulationStation entries', () => {
    const common = { name: fc.constantFrom(...Object.keys(ES_TARGETS)), id: fc.nat(255), code: fc.option(fc.nat(767)) };
    const input = fc.oneof(
      ...[
        ['button', [1]],
        ['axis', [-1, 1]],
        ['hat', [1, 2, 4, 8]],
      ].map(([type, values]) => record({ ...common, type: fc.constant(type), value: fc.constantFrom(...values) })),
    );
    const entry = record({
      format: fc.constant('emulationstation'),
      guid: fc.option(guid),
      name,
      inputs: fc.array(input, { minLength: 1 }),
    });
    fc.assert(
      fc.property(entry, (mapping) => {
        const escaped = mapping.name.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`);
        const inputs = mapping.inputs.map((it) => [it.name, it.type, it.id, it.value, it.code ?? []].flat().join(' '));
        expect(parseMappings(esFile({ ...mapping, name: escaped }, inputs))).toEqual({
          mappings: [mapping],
          problems: [],
        });
      }),
      SEEDED,
    );
  });
});

it('loads a line without the fields that it does not know, and mentions only one that binds an input', () => {
  const { mappings, problems } = parseMappings(
    `${guidOf()},One,a:b0,steam:1,sdk>=:29,\n${guidOf()},Two,a:b0,misc9:b3,`,
  );
  expect([mappings.map(({ bindings }) => bindings.length), problems]).toEqual([
    [1, 1],
    [{ line: 2, message: 'unknown control "misc9"; the rest of the line is used' }],
  ]);
});
