// Our parser of report descriptors against the kernel's, which prints its result in debugfs.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { before, test } from 'node:test';
import { ALL_DESCRIPTORS, BUNDLED } from '../../support/hid/all-descriptors.js';
import { leaveToHidGeneric, plugRecorded } from '../uhid-pads.js';

const { parseDescriptor } = createRequire(import.meta.url)(BUNDLED);

before(() => {
  mkdirSync('/run/debug');
  execFileSync('mount', ['-t', 'debugfs', 'none', '/run/debug']);
});

const DESKTOP = { X: 0x30, Y: 0x31, Z: 0x32, Rx: 0x33, Ry: 0x34, Rz: 0x35, Slider: 0x36, Dial: 0x37, HatSwitch: 0x39 };

/** Null for a usage whose name we would have to look up. */
function usageOf(name) {
  const [page, usage] = name.split('.');
  if (page === 'Button') return [9, parseInt(usage, 16)];
  if (page === 'GenericDesktop') return usage in DESKTOP ? [1, DESKTOP[usage]] : null;
  return /^[\da-f]{4}\.[\da-f]{4}$/.test(name) ? [parseInt(page, 16), parseInt(usage, 16)] : null;
}

function kernelsInputs(dump) {
  const reports = dump.split(/^ {2}(?=INPUT|OUTPUT|FEATURE)/m).filter((text) => text.startsWith('INPUT'));
  return reports.flatMap((report) =>
    report
      .split(/Field\(\d+\)/)
      .slice(1)
      .flatMap((field) => {
        const number = (name) => Number(new RegExp(`${name}\\((-?\\d+)\\)`).exec(field)?.[1] ?? 0);
        const [bits, count, offset, min, max] = ['Size', 'Count', 'Offset', 'Logical Minimum', 'Logical Maximum'].map(
          number,
        );
        const flags = /Flags\((.*)\)/.exec(field)[1];
        const names = field
          .match(/Usage\(\d+\)\n((?: {8}.*\n)*)/)[1]
          .trim()
          .split(/\s+/);
        const isArray = flags.includes('Array');
        if (flags.includes('Constant')) return [];
        // The kernel repeats the last usage up to the count, also in an array.
        while (isArray && names.length > 1 && names.at(-1) === names.at(-2)) names.pop();
        return names.slice(0, isArray ? max - min + 1 : count).map((name, at) => ({
          reportId: Number(/^INPUT\((\d+)\)/.exec(report)?.[1] ?? 0),
          ...{ offset: isArray ? offset : offset + at * bits, bits, min, max, usage: usageOf(name) },
          ...{ hasNull: flags.includes('NullState'), listed: isArray ? { slots: count, value: min + at } : null },
        }));
      }),
  );
}

const inOrder = (inputs) => inputs.toSorted((a, b) => a.reportId - b.reportId || a.offset - b.offset);

for (const { label, descriptor } of ALL_DESCRIPTORS) {
  test(`the kernel finds the same inputs in the descriptor of: ${label}`, async (t) => {
    leaveToHidGeneric(t);
    await plugRecorded(t, { name: 'Pad', bus: 3, vendor: 0xf00d, product: 1, version: 1, descriptor, rest: null });
    const [folder] = readdirSync('/run/debug/hid');
    const theirs = inOrder(kernelsInputs(readFileSync(`/run/debug/hid/${folder}/rdesc`, 'utf8')));
    const ours = inOrder(
      parseDescriptor(Buffer.from(descriptor, 'hex')).flatMap(({ fields }) => fields.filter((it) => !it.isConstant)),
    );
    assert.ok(theirs.length > 0);
    assert.deepEqual(
      ours.map(({ reportId, offset, bits, min, max, page, usage, hasNull, listed }, at) => ({
        // The kernel keeps a range that has no length, which we mend.
        ...{ reportId, offset, bits, min, max: theirs[at]?.max > min ? max : theirs[at]?.max },
        ...{ usage: theirs[at]?.usage && [page, usage], hasNull, listed },
      })),
      theirs,
    );
  });
}
