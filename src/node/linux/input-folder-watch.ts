import { constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { stopWatching } from '../system/readable.js';
import { INPUT_FOLDER } from './input-folder.js';
import { CLOSE_ON_EXEC, libc } from './libc.js';

const [ATTRIBUTES, MOVED_FROM, MOVED_TO, CREATED, DELETED] = [0x4, 0x40, 0x80, 0x100, 0x200];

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

  /** The folder exists only while the machine has an input device. Its parent shows its return, and has the hidraw nodes. */
  #arm(): boolean {
    const changes = ATTRIBUTES | MOVED_FROM | MOVED_TO | CREATED | DELETED;
    const watch = (path: string): boolean => libc().inotify_add_watch(this.descriptor, path, changes) >= 0;
    const hasParent = watch(dirname(INPUT_FOLDER));
    return watch(INPUT_FOLDER) || (hasParent && !existsSync(INPUT_FOLDER));
  }
}
