import type * as Chardet from 'chardet';

/** For text that begins with these bytes, in UTF-8, UTF-16 or Windows-1252. */
export function decoderFor(bytes: Uint8Array): (chunk: Uint8Array) => string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and few programs read a user's file
  const { analyse } = require('chardet') as typeof Chardet;
  // Not its best guess, which takes UTF-8 with English comments for Latin-1, and Spanish names for Latin-2.
  const decoder = new TextDecoder(analyse(bytes).find(({ name }) => name.startsWith('UTF-'))?.name ?? 'windows-1252');
  return (chunk) => decoder.decode(chunk, { stream: true });
}

export const decodeText = (bytes: Uint8Array): string => decoderFor(bytes)(bytes);
