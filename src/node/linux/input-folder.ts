import { existsSync, type FSWatcher, readdirSync, statSync, watch } from 'node:fs';
import { dirname } from 'node:path';

export const INPUT_FOLDER = '/dev/input';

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

const stampOfFolder = (): number => statSync(INPUT_FOLDER, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Notices new nodes with Node's own means, which load faster than koffi, for as long as no pad is open. */
export class QuietFolderWatch {
  /** Null until it is needed, and false if the user has run out of inotify instances or watches. */
  #watcher: FSWatcher | null | false = null;
  #stamp = stampOfFolder();
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  /** For a poll, which must see a new pad even if the event loop never turns. */
  hasChanged(): boolean {
    const before = this.#stamp;
    return (this.#stamp = stampOfFolder()) !== before;
  }

  /** From now on it calls back by itself, also for a change of permissions. Returns false if it cannot. */
  listen(): boolean {
    if (this.#watcher !== null) return this.#watcher !== false;
    // The folder exists only while the machine has an input device, so its parent is watched for its return.
    const isPresent = existsSync(INPUT_FOLDER);
    try {
      this.#watcher = watch(isPresent ? INPUT_FOLDER : dirname(INPUT_FOLDER), { persistent: false }, (_, name) => {
        if (name === 'input') this.#restart();
        if (isPresent || name === 'input') this.#changed();
      }).on('error', () => this.#restart());
      queueMicrotask(() => this.#watcher && this.hasChanged() && this.#changed());
    } catch {
      this.#watcher = false;
    }
    return this.#watcher !== false;
  }

  close(): void {
    if (this.#watcher) this.#watcher.close();
    this.#watcher = false;
  }

  #restart(): void {
    this.close();
    this.#watcher = null;
    this.listen();
  }
}
