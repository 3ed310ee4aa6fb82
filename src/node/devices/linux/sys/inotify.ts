import { closeSync, constants } from 'node:fs';
import { dirname } from 'node:path';
import { exists } from '../../../system/permissions.js';
import { stopWatching } from '../../../system/readable.js';
import { INPUT_FOLDER } from './sysfs.js';
import { libc, O_CLOEXEC, ownedByNode } from './libc.js';

const [IN_ATTRIB, IN_MOVED_FROM, IN_MOVED_TO, IN_CREATE, IN_DELETE] = [0x4, 0x40, 0x80, 0x100, 0x200];

/** A file descriptor that turns readable when a node appears, goes, or gets its permissions. It needs no udevd. */
export class InputFolderWatch {
  readonly fd: number;
  readonly #buffer = new Uint8Array(4096);

  /** Null if the user has run out of inotify instances or watches. */
  static start(): InputFolderWatch | null {
    const fd = ownedByNode(libc().inotify_init1(O_CLOEXEC | constants.O_NONBLOCK));
    if (fd < 0) return null;
    const watch = new InputFolderWatch(fd);
    if (watch.#arm()) return watch;
    watch.close();
    return null;
  }

  private constructor(fd: number) {
    this.fd = fd;
  }

  /** Call before the folder is read again. */
  clear(): void {
    while (libc().read(this.fd, this.#buffer, this.#buffer.length) > 0);
    this.#arm();
  }

  close(): void {
    stopWatching(this.fd);
    closeSync(this.fd);
  }

  /** The folder exists only while the machine has an input device. Its parent shows its return, and has the hidraw nodes. */
  #arm(): boolean {
    const changes = IN_ATTRIB | IN_MOVED_FROM | IN_MOVED_TO | IN_CREATE | IN_DELETE;
    const watch = (path: string): boolean => libc().inotify_add_watch(this.fd, path, changes) >= 0;
    const hasParent = watch(dirname(INPUT_FOLDER));
    return watch(INPUT_FOLDER) || (hasParent && !exists(INPUT_FOLDER));
  }
}
