// The kernel tests and the Wine suite set the parser against Linux's and Wine's. This has bad descriptors, and the numbering.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { axisValue, hatValue, withSign } from '../../../src/portable/hid/described/controls.ts';
import { FieldReader } from '../../../src/portable/hid/described/parse.ts';
import { findPads, numberAsIoKit, sharedNumbering } from '../../../src/portable/hid/described/pads.ts';
import { LIMITS, parseDescriptor } from '../../../src/portable/hid/described/parse.ts';
import { ALL_DESCRIPTORS } from '../../support/hid/all-descriptors.js';
import { INPUT, KEYBOARD, UNUSUAL } from '../../support/hid/descriptors.js';
import { guidOf } from '../../support/profiles.js';

const parse = (bytes) => parseDescriptor(Uint8Array.from(bytes));
const joystick = (...items) => [0x05, 1, 0x09, 4, 0xa1, 1, ...items.flat(), 0xc0];
const bytes = (page, ...usages) => [
  0x05,
  page,
  ...usages.flatMap((it) => [0x09, it]),
  0x15,
  0,
  0x25,
  0xff,
  0x75,
  8,
  0x95,
  usages.length,
  INPUT,
  2,
];
const names = (fields) => fields.map(({ page, usage }) => `${page}.${usage.toString(16)}`).join(' ');

it('reads signed ranges, a pushed state, a usage with its page, and an array', () => {
  const [{ fields }] = parse(UNUSUAL);
  const reader = new FieldReader(fields);
  const read = (hex) => {
    expect(reader.load(Buffer.from(hex, 'hex'), hex.length / 2)).toBe(3);
    return fields.map((field) =>
      field.listed || field.min >= 0 ? reader.bitsOf(field) : withSign(reader.bitsOf(field), field),
    );
  };
  expect(names(fields)).toBe('1.30 1.31 1.32 1.39 2.c5 9.1 9.2 9.3 9.4 9.5 9.6');
  expect(read('0300f87fff2fc80602')).toEqual([-2048, 2047, -1, 2, 200, 0, 1, 0, 0, 0, 1]);
  expect(read('0300f87fff2f').slice(3)).toEqual([2, ...Array(7).fill(NaN)]);
});

it('takes the first usage inside a delimiter, and passes over a long item', () => {
  const [{ fields }] = parse(
    joystick([0xfe, 2, 0, 0x09, 0x35], [0xa9, 1, 0x09, 0x30, 0x09, 0x36, 0xa9, 0], bytes(1, 0x31), [
      0x95,
      2,
      0x09,
      0x32,
      INPUT,
      2,
    ]),
  );
  expect(names(fields)).toBe('1.30 1.32 1.32');
});

it('gives a usage the page before it, or else the one that comes after it', () => {
  const [{ fields }] = parse(joystick([0x05, 9, 0x09, 1], bytes(12, 0xb2), [0x09, 0x30, 0x05, 1, INPUT, 2]));
  expect(names(fields)).toBe('9.1 1.30');
  expect(names(parse(joystick([0x05, 9, 0x09, 1, 0x05, 12, 0x09, 0xb2, 0x75, 1, 0x95, 2, INPUT, 2]))[0].fields)).toBe(
    '9.1 12.b2',
  );
});

it.for([
  ['more than 4096 bytes', Array(LIMITS.bytes + 1).fill(0)],
  ['a report of more than 1023 bytes', joystick([0x75, 8, 0x96, 0, 4, INPUT, 2])],
  [
    'more than 16384 inputs',
    joystick([0x19, 0, 0x2a, 0xff, 0xff, 0x15, 0, 0x27, 0xff, 0xff, 0, 0, 0x75, 16, 0x95, 1, INPUT, 0]),
  ],
  ['more than 32 deep', Array(33).fill([0xa1, 0]).flat()],
  ['pushes more than 32', Array(33).fill(0xa4)],
  ['pops what it has not', [0xb4]],
  ['a collection that is not open', [0xc0]],
  ['the id 0', [0x85, 0]],
  ['in the middle of an item', [0x26, 0xff]],
])('refuses a descriptor with the words "%s"', ([cause, descriptor]) => {
  expect(() => parse(descriptor)).toThrow(cause);
});

it('refuses any damaged descriptor in words of its own, or else reads any report by it within its bounds', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255), fc.boolean()), { minLength: 1, maxLength: 6 });
  const report = fc.uint8Array({ minLength: 1, maxLength: 80 });
  let parsed = 0;
  const property = fc.property(fc.constantFrom(...ALL_DESCRIPTORS), edits, report, ({ descriptor }, changes, data) => {
    const damaged = [...Buffer.from(descriptor, 'hex')];
    for (const [at, byte, isInserted] of changes) damaged.splice(at % damaged.length, isInserted ? 0 : 1, byte);
    let pads;
    try {
      pads = findPads(parse(damaged));
    } catch (error) {
      return /^its? /.test(error.message);
    }
    parsed++;
    const reader = new FieldReader(pads.flat());
    reader.load(data, data.length);
    return Object.values(numberAsIoKit(pads.flat()))
      .flat()
      .every((field) => {
        const value = reader.bitsOf(field);
        return (
          field.offset + field.bits <= LIMITS.reportBytes * 8 &&
          (Number.isNaN(value) || (value >= 0 && value < 2 ** field.bits))
        );
      });
  });
  fc.assert(property, { seed: 31, numRuns: 600 });
  expect(parsed).toBeGreaterThan(200);
});

it('scales an axis to both ends and the middle', () => {
  expect([0, 127, 128, 255].map((value) => axisValue(value, 0, 255))).toEqual([-32768, 0, 0, 32767]);
  expect([0, 1, 2].map((value) => axisValue(value, 0, 2))).toEqual([-32768, 0, 32767]);
});

it.for([
  ['eight positions', 1, 8, [0, 1, 2, 8, 9], [0, 1, 3, 9, 0]],
  ['four positions', 0, 3, [0, 1, 2, 3, 4], [1, 2, 4, 8, 0]],
  ['degrees', 0, 315, [0, 90, 315, 511], [1, 2, 9, 0]],
  ['256 positions', 0, 255, [0, 64], [0, 0]],
])('reads a hat of %s', ([, min, max, values, bits]) => {
  expect(values.map((value) => hatValue(value, { min, max }))).toEqual(bits);
});

describe('on macOS', () => {
  it('sorts each kind of control by its usage alone, and keeps the order of equals', () => {
    const [pad] = findPads(
      parse(
        joystick(
          bytes(2, 0xc8, 0xc5, 0xbb),
          bytes(1, 0x35, 0x30, 0x30, 0x90, 0x40),
          bytes(12, 0x02, 0xb2),
          bytes(9, 3, 1),
        ),
      ),
    );
    const { axis, button } = numberAsIoKit(pad);
    expect(names(axis)).toBe('1.30 1.30 1.35 2.bb 2.c5 2.c8');
    expect(axis[0].offset).toBeLessThan(axis[1].offset);
    expect(names(button)).toBe('9.1 12.2 9.3 1.90 12.b2');
  });

  const player = (id) => [0x85, id, ...bytes(1, 0x30, 0x31), ...bytes(9, 1, 2)];

  it.for([
    ['two collections', [...joystick(player(1)), ...joystick(player(2))], [4, 4]],
    ['two reports that are alike', joystick(player(1), player(2)), [4, 4]],
    ['a stick with a throttle of its own', [...joystick(player(1)), ...joystick([0x85, 2], bytes(1, 0x36))], [5]],
    ['a keyboard', KEYBOARD, []],
  ])('finds the pads in %s', ([, descriptor, counts]) => {
    expect(findPads(parse(descriptor)).map(({ length }) => length)).toEqual(counts);
  });

  it("gives each of two pads the line that SDL's numbering has for the first, and leaves other lines alone", () => {
    const own = guidOf({ crc: 7 });
    const renumberingFor = sharedNumbering(findPads(parse(joystick(player(1), player(2)))), own);
    expect(renumberingFor({ guid: guidOf(), inputs: ['b2', 'a2'] })).toMatchObject({ b2: 'b1', a2: 'a1' });
    expect(renumberingFor({ guid: guidOf(), inputs: ['b0', 'b1'] })).toBeNull();
    expect(renumberingFor({ guid: own, inputs: ['b0'] })).toBeNull();
  });
});
