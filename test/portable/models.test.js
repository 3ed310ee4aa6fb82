import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { displayName } from '../../src/node/devices/naming.ts';
import { findCodecModel } from '../../src/portable/hid/protocols.ts';
import { MODELS } from '../../src/portable/models.ts';

it('has one row for each id, in the form that a look-up uses', () => {
  // Where models share an id, all but the last go by their names.
  const ids = MODELS.flatMap((model) => (model.names ? [] : model.ids));
  const isHidden = ({ ids }, at) =>
    MODELS.slice(0, at).some((it) => !it.names && it.ids.some((id) => ids.includes(id)));
  expect(MODELS.filter(isHidden)).toEqual([]);
  expect(ids.filter((id, at) => ids.indexOf(id) !== at || !/^[\da-f]{4}:[\da-f]{4}$/.test(id))).toEqual([]);
});

it('names 045e:0b20 alike on a kernel driver and on its codec', () => {
  const device = { name: 'Xbox Wireless Controller', vendorId: 0x045e, productId: 0x0b20 };
  expect({ kernel: displayName(device), codec: findCodecModel(device).name }).toEqual({
    kernel: 'Xbox One S Controller',
    codec: 'Xbox One S Controller',
  });
});

it("the manual's udev rules open the hidraw node of every pad that has a codec, and of nothing else", () => {
  const rules = readFileSync('docs/troubleshooting.md', 'utf8').matchAll(/^KERNEL=="hidraw\*", KERNELS=="([^"]*)"/gm);
  const opened = [...rules].flatMap(([, patterns]) => patterns.toLowerCase().split('|'));
  // A pad with no ids gets a rule of its own in its warning.
  const withCodec = [
    ...new Set(MODELS.flatMap(({ ids, protocol }) => (protocol && ids[0] !== '0000:0000' ? ids : []))),
  ];
  expect(opened.sort()).toEqual(withCodec.map((id) => `*:${id}.*`).sort());
});
