import { join } from 'node:path';
import { causeOf } from '../../portable/checks/text.js';
import { MAX_FILE_BYTES, TOO_LARGE } from './limits.js';
import { readMappingBytes } from './mapping-file.js';
import { type Source, SOURCES } from './sources.js';

const DOWNLOAD_TIME_LIMIT = 60_000;

export interface SourceFile {
  readonly source: Source;
  readonly origin: string;
  readonly bytes: Uint8Array;
}

/** `from` is a folder or a URL that has every source under its `file` name. */
type Place = { readonly from: string } | { readonly upstream: 'pinned' | 'latest' };

async function download(url: string): Promise<Uint8Array> {
  const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_TIME_LIMIT) });
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body as AsyncIterable<Uint8Array>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_FILE_BYTES) throw new Error(TOO_LARGE);
  }
  return Buffer.concat(chunks);
}

const isUrl = (text: string): boolean => /^https?:\/\//.test(text);

function locate(source: Source, place: Place): string {
  if ('upstream' in place) return source.url.replace('{ref}', place.upstream === 'pinned' ? source.commit : 'HEAD');
  return isUrl(place.from) ? `${place.from.replace(/\/$/, '')}/${source.file}` : join(place.from, source.file);
}

/** All of the sources, or an error that names the first one missing. */
export async function fetchSources(place: Place): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  for (const source of SOURCES) {
    const location = locate(source, place);
    try {
      const bytes = isUrl(location) ? await download(location) : readMappingBytes(location);
      files.push({ source, origin: 'upstream' in place ? location : 'a local copy', bytes });
    } catch (error) {
      // fetch() says only "fetch failed" and keeps the reason one level down.
      throw new Error(`cannot get ${location}: ${causeOf((error as Error).cause ?? error)}`, { cause: error });
    }
  }
  return files;
}
