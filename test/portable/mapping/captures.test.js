// Every file of `gamepad-node doctor --capture` in test/fixtures, whatever its name. TEST_CAPTURES names another folder.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Catalog } from '../../../src/node/database/catalog.ts';
import { decodeText } from '../../../src/node/files/decode.ts';
import { findFaults } from '../../support/captures.js';

const folder = process.env.TEST_CAPTURES ?? 'test/fixtures';
const captures = readdirSync(folder, { withFileTypes: true, recursive: true })
  .filter((entry) => entry.isFile())
  .map(({ name, parentPath }) => [name, decodeText(readFileSync(join(parentPath, name)))])
  .filter(([, text]) => text.includes('"gamepad-node capture"'));

const faultsOf = (capture) => findFaults(capture, new Catalog(() => {}), vi.advanceTimersByTime);

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

it.for(captures)('each control in %s reads as the one that was asked for', ([, text]) => {
  expect(faultsOf(JSON.parse(text))).toEqual([]);
});

it('finds a control that is swapped, turned round, dead or stuck, and a device that is not listed', () => {
  const sample = JSON.parse(readFileSync('test/fixtures/capture-v1.json', 'utf8'));
  const [south, east, right] = sample.steps;
  const steps = [
    { ...south, held: east.held },
    { ...east, held: east.released },
    { ...right, half: -1 },
  ];
  expect(faultsOf({ ...sample, steps, rest: east.held })).toEqual([
    'east is active at rest',
    'south moves east',
    'east moves nothing',
    '-leftX moves dpadRight and +leftX',
  ]);
  expect(faultsOf({ ...sample, device: { ...sample.device, keys: [272] } })).toEqual(['it is not listed as a pad']);
});
