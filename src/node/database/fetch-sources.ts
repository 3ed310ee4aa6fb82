import { join } from 'node:path';
import { causeOf } from '../../portable/util/text.js';
import { download } from '../files/download.js';
import { readMappingBytes } from './mapping-file.js';
import { MAX_FILE_BYTES } from './parsed.js';

export interface Source {
  readonly name: string;
  /** What the file is called in a folder of sources. */
  readonly file: string;
  readonly format: 'sdl' | 'emulationstation';
  /** `{ref}` stands for a commit or branch. */
  readonly url: string;
  readonly commit: string;
  readonly licence: string;
  readonly credit: string;
}

const ES_INPUT = 'package/batocera/emulationstation/batocera-emulationstation/controllers/es_input.cfg';

/** Where two EmulationStation sources describe one device, the first counts. */
const SOURCES: readonly Source[] = [
  {
    name: 'SDL_GameControllerDB',
    file: 'gamecontrollerdb.txt',
    format: 'sdl',
    url: 'https://raw.githubusercontent.com/mdqinc/SDL_GameControllerDB/{ref}/gamecontrollerdb.txt',
    commit: '42f28e22d20761e7004e8db91c4ad86402fdf600',
    licence: 'Zlib',
    credit: 'The contributors to SDL_GameControllerDB, https://github.com/mdqinc/SDL_GameControllerDB',
  },
  {
    name: 'Batocera',
    file: 'batocera_es_input.cfg',
    format: 'emulationstation',
    url: `https://raw.githubusercontent.com/batocera-linux/batocera.linux/{ref}/${ES_INPUT}`,
    commit: 'f83a26d18a69895d44511fcd2af1f452a7f3ae79',
    licence: "The repository's COPYING, which names the LGPL, version 3 or later, and reproduces the GPL, version 3",
    credit: 'The contributors to Batocera, https://github.com/batocera-linux/batocera.linux',
  },
  {
    name: 'Knulli',
    file: 'knulli_es_input.cfg',
    format: 'emulationstation',
    url: `https://raw.githubusercontent.com/knulli-cfw/distribution/{ref}/${ES_INPUT}`,
    commit: '80a10e8310caf05f3351a429bb370dd51f98967a',
    licence: "Taken to be Batocera's, of which it is a fork",
    credit: 'The contributors to Knulli, https://github.com/knulli-cfw/distribution',
  },
];

const LIMITS = { milliseconds: 60_000, megabytes: MAX_FILE_BYTES / 2 ** 20 };

export interface SourceFile {
  readonly source: Source;
  readonly origin: string;
  readonly bytes: Uint8Array;
}

/** `from` is a folder or a URL that has every source under its `file` name. */
type Place = { readonly from: string } | { readonly upstream: 'pinned' | 'latest' };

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
      const bytes = isUrl(location) ? await download(location, LIMITS) : readMappingBytes(location);
      files.push({ source, origin: 'upstream' in place ? location : 'a local copy', bytes });
    } catch (error) {
      throw new Error(`cannot get ${location}: ${causeOf(error)}`, { cause: error });
    }
  }
  return files;
}
