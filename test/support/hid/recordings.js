import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findCodecModel } from '../../../src/portable/hid/protocols.ts';
import { sharedFolder } from '../environment.js';

const folder = join(sharedFolder, 'hid-recordings');
export const hasRecordings = existsSync(folder);

const linesOf = (name) => readFileSync(join(folder, name), 'utf8').trim().split('\n');

/** The motion of the recorded DualSense, as its codec reads it. */
export function recordedMotion(name) {
  const { features } = linesOf('devices.jsonl')
    .map(JSON.parse)
    .find(({ product }) => product === 0x0ce6);
  const ids = { vendorId: 0x054c, productId: 0x0ce6 };
  const { Codec, extras } = findCodecModel(ids);
  const codec = new Codec({ extras, isBluetooth: false });
  const samples = [];
  for (const hex of features) codec.takeFeature(Buffer.from(hex, 'hex'));
  codec.want({ motion: (sample) => samples.push(sample) });
  for (const line of linesOf(name)) codec.decode(Buffer.from(line.split(' ')[1], 'hex'), 64);
  return samples;
}
