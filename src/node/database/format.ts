/**
 * The compiled database is one line of JSON, the header, followed by buckets. A bucket is a JSON array of the records
 * whose key hashes to it, so a look-up reads the header and one bucket.
 */
import { normalizeName } from '../../portable/mapping/es-match.js';
import { parseSdlLine } from '../../portable/mapping/sdl-format.js';
import type { EsInput, Mapping, MappingField } from '../../portable/mapping/types.js';
import { usbId } from '../../portable/util/text.js';
import { isGuid, parseGuid, withoutCrc, withoutCrcAndVersion } from '../../portable/vocabulary/guid.js';

export const FORMAT = 'gamepad-node-database';
export const VERSION = 1;
export const BUCKETS = 256;
export const MAX_HEADER_BYTES = 16 * 1024;

export interface Header {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly builtAt: string;
  readonly sources: readonly {
    readonly name: string;
    /** The upstream URL, or "a local copy". */
    readonly origin: string;
    readonly licence: string;
    readonly credit: string;
    readonly sha256: string;
    readonly mappings: number;
  }[];
  /** Where each bucket starts after the header line, and where the last one ends. */
  readonly offsets: readonly number[];
}

type StoredInput = [name: string, type: EsInput['type'], id: number, value: number, code: number | null];
export type StoredMapping = string | [guid: string | null, name: string, inputs: StoredInput[]];
export type StoredRecord = [key: string, source: number, mapping: StoredMapping];

/** A popular pad has dozens of lines, with nearly the same fields. */
const knownFields = new Map<string, MappingField>();

export function fromStored(stored: StoredMapping): Mapping {
  if (typeof stored === 'string') return parseSdlLine(stored, { knownFields });
  const [guid, name, inputs] = stored;
  return {
    format: 'emulationstation',
    guid,
    name,
    inputs: inputs.map(([name, type, id, value, code]) => ({ name, type, id, value, code })),
  };
}

/** Whatever its bus and CRC. */
export function mayHaveGuid(stored: StoredMapping, guid: string): boolean {
  return (typeof stored === 'string' ? stored : (stored[0] ?? '')).startsWith(guid.slice(8), 8);
}

export function sdlKey(guid: string): string {
  return `sdl ${isGuid(guid) ? withoutCrcAndVersion(guid) : guid}`;
}

export function esIdKey(guid: string): string {
  const parts = parseGuid(guid);
  return `es ${parts.vendorId ? usbId(parts) : withoutCrc(guid)}`;
}

export function esNameKey(name: string): string {
  return `name ${normalizeName(name)}`;
}

/** FNV-1a. */
export function bucketOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return (hash >>> 16) % BUCKETS;
}
