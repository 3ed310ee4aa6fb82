import { isUtf8 } from 'node:buffer';

/** Goes by the byte-order mark, or failing that by where the zero bytes of the first character fall. */
export function detectEncoding([first, second, third, fourth]: Uint8Array): string {
  if (third === 0 && (fourth === 0 || (first === 0 && second === 0)))
    throw new Error('it is UTF-32 or not text; save it as UTF-8');
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

const UTF_8_OR_HIGH_BYTE =
  /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}){1,256})|[\x80-\xff]/g;

/** Byte by byte, so that one line pasted in from an old file does not garble the accents of all the others. */
function decodeMixed(bytes: Uint8Array): string {
  // Streaming avoids a shortcut in some versions of Node that decodes this as Latin-1.
  const legacy = new TextDecoder('windows-1252').decode(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    { stream: true },
  );
  return Buffer.from(bytes)
    .toString('latin1')
    .replace(UTF_8_OR_HIGH_BYTE, (byte, utf8?: string) =>
      utf8 ? Buffer.from(utf8, 'latin1').toString() : legacy[byte.charCodeAt(0)]!,
    )
    .replace(/^\uFEFF/, '');
}

export function decodeUtf8OrLegacy(bytes: Uint8Array): string {
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : decodeMixed(bytes);
}

const NEWLINE = 0x0a;
const WIDE_LINE_END = Uint8Array.of(NEWLINE, 0);
const SHORTEST_MAPPING_LINE = 12;

/** The length of the line at the start of `bytes`, with its end, if it is UTF-16 as Windows writes it. */
function wideLineLength(bytes: Buffer): number {
  let end = bytes.indexOf(WIDE_LINE_END);
  while (end % 2 === 1) end = bytes.indexOf(WIDE_LINE_END, end + 1);
  return end === -1 ? bytes.length : end + WIDE_LINE_END.length;
}

/** A line in UTF-16 has a zero beside each ASCII character, its own end included. */
function isNarrowLine(bytes: Buffer): boolean {
  const end = bytes.indexOf(NEWLINE);
  const line = bytes.subarray(0, end === -1 ? bytes.length : end + 2);
  return line.length >= SHORTEST_MAPPING_LINE && !line.includes(0) && line[0]! < 0x80 && line.includes(',');
}

/** PowerShell 5's `>>` appends UTF-16 to a file in any encoding, and cmd's appends 8-bit text to one in UTF-16. */
function decodeAppended(all: Buffer, startsWide: boolean): string {
  const decodeWide = new TextDecoder('utf-16le');
  const lines: string[] = [];
  for (let at = 0, isWide = startsWide; at < all.length;) {
    const rest = all.subarray(at);
    isWide = startsAsWide(rest) || (isWide && !isNarrowLine(rest));
    const line = rest.subarray(0, isWide ? wideLineLength(rest) : rest.indexOf(NEWLINE) + 1 || rest.length);
    // The 8-bit text may have lacked its last line end.
    const length = isWide ? line.length : narrowLength(line);
    const text = isWide ? decodeWide.decode(line) : decodeUtf8OrLegacy(line.subarray(0, length));
    lines.push(length < line.length ? `${text}\n` : text);
    at += length;
  }
  return lines.join('');
}

const startsAsWide = ([first, second]: Buffer): boolean =>
  (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);

/** Up to where text in UTF-16 begins. A lone zero is no such text. */
function narrowLength(line: Buffer): number {
  const zero = line.indexOf(0);
  if (zero < 2 || line[zero + 1] === 0 || line[zero + 2] !== 0) return line.length;
  return zero > 3 && startsAsWide(line.subarray(zero - 3)) ? zero - 3 : zero - 1;
}

/** Text as people save it: UTF-8, UTF-16 or Windows-1252, and lines of one appended to another. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  if (encoding === 'utf-16be') return new TextDecoder(encoding).decode(bytes);
  if (encoding === 'utf-8' && !bytes.includes(0)) return decodeUtf8OrLegacy(bytes);
  return decodeAppended(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), encoding === 'utf-16le');
}
