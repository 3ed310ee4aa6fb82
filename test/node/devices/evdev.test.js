// The parts of the evdev backend that need no kernel.
import { describe, expect, it } from 'vitest';
import { parseBattery } from '../../../src/node/devices/linux/sys/battery.ts';
import { FirstReport } from '../../../src/node/devices/linux/evdev/device.ts';
import { axisScale, hatScale, numberControls } from '../../../src/node/devices/linux/evdev/numbering.ts';
import { displayName } from '../../../src/node/devices/naming.ts';
import { createGuid } from '../../../src/portable/vocabulary/guid.ts';

const axes = (codes, info) =>
  codes.map((code) => [code, { min: 0, max: 255, value: 0, fuzz: 0, flat: 0, resolution: 0, ...info }]);

it('puts keys below 0x120 last, and analog hats among the axes', () => {
  const declared = new Map([...axes([0, 1]), ...axes([16, 17], { min: -1, max: 1 }), ...axes([20, 21], { flat: 4 })]);
  expect(numberControls([114, 304, 305], declared)).toEqual({
    button: [304, 305, 114],
    axis: [0, 1, 20, 21],
    hat: [16],
    signed: [],
  });
});

it("has a hat's codes that start at 0 as axes too, after those that SDL numbers", () => {
  const declared = new Map([...axes([0, 1, 40]), ...axes([16, 17], { min: -1, max: 1 }), ...axes([20, 21])]);
  expect(numberControls([304], declared)).toEqual({
    button: [304],
    axis: [0, 1, 40, 20, 21],
    hat: [16, 20],
    signed: [],
  });
});

it('scales axes and hats to both ends, whatever their range', () => {
  expect([-5, 0, 128, 255, 300].map(axisScale({ min: 0, max: 255 }))).toEqual([-32768, -32768, 128, 32767, 32767]);
  expect([-100, -20, 0, 20, 100].map(hatScale(17, { min: -100, max: 100 }))).toEqual([1, 0, 0, 0, 4]);
});

it('only shifts an axis of 16 bits', () => {
  expect([-1, 0, 1, 32768, 65535, 65536].map(axisScale({ min: 0, max: 65535 }))).toEqual([
    -32768, -32768, -32767, 0, 32767, 32767,
  ]);
  expect([-32768, -1, 0, 32767].map(axisScale({ min: -32768, max: 32767 }))).toEqual([-32768, -1, 0, 32767]);
});

it('builds a GUID from the ids, or else from the name', () => {
  // CRC-16/ARC's check value is bb3d.
  const name = Buffer.from('123456789');
  expect(
    [0x045e, 0].map((vendorId) => createGuid({ bus: 3, vendorId, productId: 0x028e, version: 0x0114 }, name)),
  ).toEqual(['03003dbb5e0400008e02000014010000', '03003dbb313233343536373839000000']);
});

it("tidies the kernel's names", () => {
  const named = (name) => displayName({ name, vendorId: 1, productId: 1 });
  expect(['Maker Maker Pad', ' Big   Pad  ', ''].map(named)).toEqual(['Maker Pad', 'Big Pad', 'Unknown controller']);
});

describe('a first report', () => {
  const STICKS = axes([0, 1, 2, 5]);

  it('is awaited only where every axis is at a 0 that is no centre', () => {
    const cases = [STICKS, [...STICKS, ...axes([6], { value: 128 })], axes([0, 1], { min: -128 })];
    expect(cases.map((all) => FirstReport.awaitedBy(new Map(all)) !== null)).toEqual([true, false, false]);
  });

  it('is awaited for the axes that start at 0 beside one that has it for its centre, but not for triggers', () => {
    const awaited = (all) => [...(FirstReport.awaitedBy(new Map(all))?.unreported ?? [])];
    expect(awaited([...axes([0], { min: -128 }), ...axes([1, 2, 5])])).toEqual([1, 2, 5]);
    expect(awaited([...axes([0, 1, 3, 4], { min: -128 }), ...axes([2, 5])])).toEqual([]);
    expect(awaited([...axes([0, 1, 5], { min: -128 }), ...axes([6, 9, 10])])).toEqual([6]);
  });

  it('is whole once hardware moves any axis', () => {
    const report = FirstReport.awaitedBy(new Map(STICKS), false);
    expect(report.endReport()).toBe(false);
    report.note(0, 255);
    expect(report.endReport()).toBe(true);
  });

  it('is whole once a program brings the sticks to their centres', () => {
    const report = FirstReport.awaitedBy(new Map(STICKS), true);
    report.note(0, 255);
    expect(report.endReport()).toBe(false);
    for (const code of [1, 2]) report.note(code, 127);
    expect([report.endReport(), [...report.unreported]]).toEqual([true, [5]]);
  });
});

it.for([
  ['STATUS=Not charging CAPACITY=15', 'low'],
  ['STATUS=Not charging CAPACITY_LEVEL=Normal', 'medium'],
  ['STATUS=Not charging CAPACITY=0', null],
  ['STATUS=Discharging CAPACITY=0', 'empty'],
  ['STATUS=Charging CAPACITY=15', 'wired'],
  ['PRESENT=0 CAPACITY=100', null],
])('a battery with %s is %s', ([fields, level]) => {
  expect(parseBattery(fields.replace(/ ?([A-Z_]+=)/g, '\nPOWER_SUPPLY_$1')).level).toBe(level);
});
