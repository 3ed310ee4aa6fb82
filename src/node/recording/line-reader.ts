import { createReadStream } from 'node:fs';
import { decodeUtf8OrLegacy, detectEncoding } from '../files/decode.js';

const MAX_LINE_LENGTH = 1024 * 1024;

export interface Line {
  readonly number: number;
  readonly text: string;
}

interface Decoder {
  chunk(bytes: Buffer): string;
  line(text: string): string;
}

function decoderFor(start: Buffer): Decoder {
  const encoding = detectEncoding(start);
  if (encoding !== 'utf-8') {
    const decoder = new TextDecoder(encoding);
    return { chunk: (bytes) => decoder.decode(bytes, { stream: true }), line: (text) => text };
  }
  // A chunk can end inside a character, so only a whole line tells UTF-8 from Windows-1252. Latin-1 keeps its bytes.
  return {
    chunk: (bytes) => bytes.toString('latin1'),
    line: (text) => decodeUtf8OrLegacy(Buffer.from(text, 'latin1')),
  };
}

/** Streams the lines that are not blank, from a file in UTF-8, UTF-16 or Windows-1252. */
export async function* readLines(file: string): AsyncGenerator<Line> {
  let decoder: Decoder | undefined;
  let rest = '';
  let number = 0;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    decoder ??= decoderFor(chunk);
    // A carriage return at the very end may be half of a pair.
    const lines = (rest + decoder.chunk(chunk)).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop()!;
    for (const line of lines) {
      number++;
      const text = decoder.line(line);
      if (text.trim() !== '') yield { number, text };
    }
    if (rest.length > MAX_LINE_LENGTH) throw new Error('a line is longer than 1 MB');
  }
  const text = decoder?.line(rest) ?? '';
  if (text.trim() !== '') yield { number: number + 1, text };
}
