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

/** Text as people save it: UTF-8, UTF-16 or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  return encoding === 'utf-8' ? decodeUtf8OrLegacy(bytes) : new TextDecoder(encoding).decode(bytes);
}
