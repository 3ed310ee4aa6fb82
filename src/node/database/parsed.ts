import type { Mapping } from '../../portable/mapping/types.js';

export const MAX_FILE_BYTES = 16 * 1024 * 1024;
export const TOO_LARGE = 'it is larger than 16 MB';
export const MAX_XML_DEPTH = 32;

/** Past this many, the file is something else, and reading on would only take time. */
export const MAX_PROBLEMS = 10_000;

export interface Problem {
  readonly line: number;
  readonly message: string;
}

export interface Parsed<Result extends Mapping = Mapping> {
  readonly mappings: Result[];
  readonly problems: Problem[];
}

/** What a line looks like when it is read in another's encoding, as after `>>` in a shell that uses a different one. */
export const IN_ANOTHER_ENCODING = new RegExp(
  [
    // UTF-16 or Windows-1252, read as UTF-8.
    '\\0.|\\uFFFD',
    // UTF-8, read as Windows-1252.
    '[ÂÃ][\\xa0-\\xbf]|[à-ï][\\xa0-\\xbf\\u0152-\\u0192\\u02c6\\u02dc\\u2013-\\u2122]{2}',
    // Either, read as UTF-16.
    '^[\\u2020-\\u7e7e]{6}',
  ].join('|'),
);

export const MIXED_ENCODINGS =
  'the line is in a second encoding, or in UTF-16 with no byte-order mark; save the whole file as UTF-8';
