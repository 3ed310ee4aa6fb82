import { constants, existsSync, readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { stopWatching } from '../system/readable.js';
import { CLOSE_ON_EXEC, libc } from './libc.js';

export const INPUT_FOLDER = '/dev/input';

const [ATTRIBUTES, MOVED_FROM, MOVED_TO, CREATED, DELETED] = [0x4, 0x40, 0x80, 0x100, 0x200];

/** All that may be event nodes, in the order that the kernel numbered them. */
export function listEvdevPaths(): string[] {
  if (!existsSync(INPUT_FOLDER)) return [];
  try {
    return (
      readdirSync(INPUT_FOLDER, { withFileTypes: true })
        // udev's links are second names for nodes that are there already.
        .filter((entry) => !entry.isDirectory() && !(entry.isSymbolicLink() && !/^event\d+$/.test(entry.name)))
        .map(({ name }) => name)
        .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
        .map((name) => `${INPUT_FOLDER}/${name}`)
    );
  } catch {
    return [];
  }
}

/** A descriptor that turns readable when a node appears, goes, or gets its permissions. It needs no udevd. */
export class InputFolderWatch {
  readonly descriptor: number;
  readonly #buffer = new Uint8Array(4096);

  /** Null if the user has run out of inotify instances or watches. */
  static start(): InputFolderWatch | null {
    const descriptor = libc().inotify_init1(CLOSE_ON_EXEC | constants.O_NONBLOCK);
    if (descriptor < 0) return null;
    const watch = new InputFolderWatch(descriptor);
    if (watch.#arm()) return watch;
    watch.close();
    return null;
  }

  private constructor(descriptor: number) {
    this.descriptor = descriptor;
  }

  /** Call before the folder is read again. */
  clear(): void {
    while (libc().read(this.descriptor, this.#buffer, this.#buffer.length) > 0);
    this.#arm();
  }

  close(): void {
    stopWatching(this.descriptor);
    libc().close(this.descriptor);
  }

  /** The folder exists only while the machine has an input device, so its parent is watched for its return. */
  #arm(): boolean {
    const changes = ATTRIBUTES | MOVED_FROM | MOVED_TO | CREATED | DELETED;
    const watch = (path: string, mask: number): boolean => libc().inotify_add_watch(this.descriptor, path, mask) >= 0;
    if (watch(INPUT_FOLDER, changes)) return true;
    return watch(dirname(INPUT_FOLDER), CREATED) && (watch(INPUT_FOLDER, changes) || !existsSync(INPUT_FOLDER));
  }
}
