import type * as Sax from 'sax';
import { ES_TARGETS } from '../../portable/mapping/es-names.js';
import type { EsInput, EsMapping } from '../../portable/mapping/types.js';
import { causeOf, quote } from '../../portable/util/text.js';
import { isGuid } from '../../portable/vocabulary/guid.js';
import { IN_ANOTHER_ENCODING, MAX_PROBLEMS, MAX_XML_DEPTH, MIXED_ENCODINGS, type Parsed } from './parsed.js';

type Attributes = Partial<Record<string, string>>;

interface OpenEntry {
  readonly line: number;
  readonly attributes: Attributes;
  readonly inputs: EsInput[];
  isBroken: boolean;
}

class TooManyProblems extends Error {}

function integer(attributes: Attributes, name: string, min: number, max: number): number {
  const text = attributes[name]?.trim();
  if (text === undefined) throw new Error(`the input has no ${name}`);
  if (!/^[+-]?\d+$/.test(text) || Number(text) < min || Number(text) > max) {
    throw new Error(`${name} is ${quote(text)}, not a whole number from ${min} to ${max}`);
  }
  return Number(text);
}

/** Null for an input that is no part of a pad: a keyboard key, or one of a front end's own actions. */
function parseInput(attributes: Attributes): EsInput | null {
  const name = attributes.name?.trim().toLowerCase();
  const type = attributes.type?.trim().toLowerCase() ?? '';
  if (name === undefined) throw new Error('the input has no name');
  if (!Object.hasOwn(ES_TARGETS, name) || type === 'key') return null;
  if (type !== 'button' && type !== 'axis' && type !== 'hat')
    throw new Error(`type is ${quote(type)}, not button, axis, hat or key`);

  const id = integer(attributes, 'id', 0, 767);
  // A button's value means nothing, and real files have -1 and 4 there.
  const value =
    type === 'button' ? 1 : type === 'hat' ? integer(attributes, 'value', 1, 15) : integer(attributes, 'value', -1, 1);
  if (value === 0) throw new Error('value is "0", but an axis needs a direction of -1 or 1');
  const code = attributes.code?.trim() ? integer(attributes, 'code', -1, 767) : -1;
  return { name, type, id, value, code: code === -1 ? null : code };
}

function finishEntry({ attributes, inputs }: OpenEntry): EsMapping {
  const name = attributes.deviceName?.trim() ?? '';
  const guid = attributes.deviceGUID?.trim().toLowerCase() || null;
  if (guid !== null && !isGuid(guid)) throw new Error(`${quote(guid)} is not a GUID of 32 hex digits`);
  if (guid === null && name === '') throw new Error('the entry has neither a deviceGUID nor a deviceName');
  if (inputs.length === 0) throw new Error('the entry binds no control');
  if (inputs.length > 256) throw new Error('the entry has more than 256 inputs');
  return { format: 'emulationstation', guid, name, inputs };
}

/** Where the text starts, past empty lines and `#` comments. The file's name ends in .cfg, so people write those. */
function startOf(text: string): number {
  // To JavaScript a byte-order mark is white space.
  const skipped = /\s+|#.*/y;
  let start = 0;
  while (skipped.test(text)) start = skipped.lastIndex;
  return start;
}

export const isXml = (text: string): boolean => text[startOf(text)] === '<';

/** With every line where it was, so that a problem names the right one. */
function forParser(text: string): string {
  const start = startOf(text);
  return (text.slice(0, start).replace(/[^\r\n]+/g, '') + text.slice(start)).replace(/\r\n?/g, '\n');
}

/** Throws only where the whole file is refused. */
export function parseEsText(text: string): Parsed<EsMapping> {
  const parsed: Parsed<EsMapping> = { mappings: [], problems: [] };
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and few programs read XML
  const sax = require('sax') as typeof Sax;
  // sax never expands a document's own entities; `strictEntities` rules out HTML's too.
  const parser = sax.parser(true, { strictEntities: true } as Sax.SAXOptions);
  const hasZeros = text.includes('\0');
  let entry: OpenEntry | null = null;
  let depth = 0;
  let faults = 0;
  let faultsBeforeTag = 0;
  let sawList = false;

  const report = (error: unknown, line: number = parser.line + 1): void => {
    // One slip upsets an XML parser several times over.
    const isRepeat = entry ? entry.isBroken : parsed.problems.at(-1)?.line === line;
    if (!isRepeat) parsed.problems.push({ line, message: causeOf(error) });
    if (entry) entry.isBroken = true;
    if (++faults >= MAX_PROBLEMS) throw new TooManyProblems();
  };

  parser.onerror = (error) => {
    report(hasZeros ? MIXED_ENCODINGS : `bad XML: ${causeOf(error).toLowerCase()}`);
    parser.resume();
  };
  parser.onopentag = ({ name, attributes }: Sax.Tag) => {
    if (++depth > MAX_XML_DEPTH) throw new Error(`its XML is nested more than ${MAX_XML_DEPTH} levels deep`);
    sawList ||= name === 'inputList' || name === 'inputConfig';
    if (name === 'inputConfig') {
      // A fault in the tag itself was reported before the tag was.
      const isBroken = faults > faultsBeforeTag;
      if (entry) report('the entry is not closed', entry.line);
      const isJoystick = (attributes.type?.trim().toLowerCase() ?? 'joystick') === 'joystick';
      if (IN_ANOTHER_ENCODING.test(attributes.deviceName ?? ''))
        parsed.problems.push({ line: parser.line + 1, message: MIXED_ENCODINGS });
      entry = isJoystick ? { line: parser.line + 1, attributes, inputs: [], isBroken } : null;
    } else if (name === 'input' && entry) {
      try {
        const input = parseInput(attributes);
        if (input) entry.inputs.push(input);
      } catch (error) {
        report(error);
      }
    }
  };
  parser.onopentagstart = () => (faultsBeforeTag = faults);
  parser.onclosetag = (name) => {
    depth--;
    if (name !== 'inputConfig' || !entry) return;
    try {
      if (!entry.isBroken) parsed.mappings.push(finishEntry(entry));
    } catch (error) {
      report(error, entry.line);
    }
    entry = null;
  };

  try {
    parser.write(forParser(text)).close();
    if (!sawList) report('this XML has no inputList, so it is not an EmulationStation input file', 1);
  } catch (error) {
    if (!(error instanceof TooManyProblems)) throw error;
    parsed.problems.push({ line: parser.line + 1, message: 'too many problems; the rest was not read' });
  }
  return parsed;
}
