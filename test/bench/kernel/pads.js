import { createRequire } from 'node:module';
import { XBOX_360 } from '../../kernel/devices.js';

const { UinputDevice } = createRequire(import.meta.url)('../../../dist/uinput.cjs');

export async function makePads(count) {
  const pads = [];
  while (pads.length < count) pads.push(await UinputDevice.create(XBOX_360));
  return pads;
}
