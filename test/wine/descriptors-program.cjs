// Runs under Wine. It has Wine's parser and ours read the same random reports, and prints where they differ.
const { readFileSync, writeSync } = require('node:fs');
const koffi = require('koffi');
const { FieldReader, parseDescriptor, readDescriptor, WindowsReader } = require('./descriptors.cjs');

// The driver that parses for hid.dll loads into a program too, which saves plugging in a device for each descriptor.
const describe = koffi
  .load('C:\\windows\\system32\\drivers\\hidparse.sys')
  .func('int HidP_GetCollectionDescription(void *, uint32, int, void *)');

function preparse(bytes) {
  const device = Buffer.alloc(64);
  if (describe(bytes, bytes.length, 0, device) !== 0x110000) return null;
  const collection = Buffer.from(koffi.decode(device.readBigUInt64LE(), 'uint8', 40));
  return Uint8Array.from(koffi.decode(collection.readBigUInt64LE(32), 'uint8', collection.readUInt16LE(26)));
}

let seed = 31;
const randomByte = () => (seed = (seed * 48271) % 2147483647) & 0xff;
const nameOf = ({ reportId, page, usage }) => `${reportId}:${page}.${usage}`;

/** For each usage, the values of the controls that have it. Wine and we list equals in another order. */
function valuesOf(controls, reader, id) {
  const values = {};
  for (const control of controls.filter(({ reportId }) => reportId === id))
    (values[nameOf(control)] ??= []).push(
      `${reader.bitsOf(control)}${control.isButton || control.bits === 1 || control.listed ? '' : ` in ${control.min} to ${control.max}`}`,
    );
  return values;
}

/** Where an item has more bits than usages, Windows makes one button of the last usage, and Linux one for each bit. */
function isRepeatedButton(field, at, fields) {
  const before = fields[at - 1];
  return field.bits === 1 && before?.offset === field.offset - 1 && nameOf(before) === nameOf(field);
}

/** Wine takes an array's 0 for an empty slot, also where the descriptor gives it a usage. */
const isListedAsZero = ({ listed }) => listed?.value === 0;

function compare({ descriptor }) {
  const bytes = Buffer.from(descriptor, 'hex');
  const allFields = parseDescriptor(bytes).flatMap(({ fields }) => fields.filter((it) => !it.isConstant));
  const fields = allFields.filter((...place) => !isRepeatedButton(...place));
  const misread = fields.filter(isListedAsZero).map(nameOf);
  const parsed = readDescriptor(preparse(bytes));
  const controls = Object.values(parsed.controls).flat();
  const [ours, theirs] = [new FieldReader(fields), new WindowsReader(parsed)];
  const differences = new Set();
  for (const id of new Set(controls.map(({ reportId }) => reportId))) {
    for (let round = 0; round < 20; round++) {
      const report = Uint8Array.from({ length: parsed.lengths.input }, (_, at) =>
        at === 0 ? id : randomByte() >> (round % 2 ? 5 : 0),
      );
      theirs.load(report, report.length);
      ours.load(report.subarray(id ? 0 : 1), report.length);
      const own = valuesOf(fields, ours, id);
      for (const [name, values] of Object.entries(valuesOf(controls, theirs, id)))
        if (!misread.includes(name) && String(values.sort()) !== String(own[name]?.sort())) differences.add(name);
    }
  }
  const isControl = ({ page, usage }) => usage > 0 && (page === 9 || (page === 1 && usage >= 0x30 && usage <= 0x39));
  for (const name of fields.filter(isControl).map(nameOf))
    if (!controls.some((it) => nameOf(it) === name)) differences.add(name);
  return { controls: controls.length, differences: [...differences] };
}

for (const device of JSON.parse(readFileSync('descriptors.json')))
  writeSync(1, `${JSON.stringify({ label: device.label, ...compare(device) })}\n`);
