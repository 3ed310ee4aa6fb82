import { existsSync, type FSWatcher, readdirSync, statSync, watch } from 'node:fs';
import { dirname } from 'node:path';
import { debugFailure } from '../../portable/checks/debug.js';

export const INPUT_FOLDER = '/dev/input';

/** All that may be event nodes, in the order that the kernel numbered them. */
export function listEvdevPaths(): string[] {
  try {
    return (
      readdirSync(INPUT_FOLDER, { withFileTypes: true })
        // udev's links are second names for nodes that are there already.
        .filter((entry) => !entry.isDirectory() && !(entry.isSymbolicLink() && !/^event\d+$/.test(entry.name)))
        .map(({ name }) => name)
        .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
        .map((name) => `${INPUT_FOLDER}/${name}`)
    );
  } catch (error) {
    debugFailure(`list ${INPUT_FOLDER}`, error);
    return [];
  }
}

/** On Deno a watcher keeps the process alive, whatever it is told. */
const CAN_WATCH = !('deno' in process.versions);

const PARENT = dirname(INPUT_FOLDER);

const changedAt = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const stampOfFolder = (): number => changedAt(INPUT_FOLDER) + changedAt(PARENT);

function firstFree(prefix: string): string {
  let number = 0;
  while (existsSync(`${prefix}${number}`)) number++;
  return `${prefix}${number}`;
}

/** Notices new event and hidraw nodes with Node's own means, which load faster than koffi, for as long as no pad is open. */
export class QuietFolderWatch {
  /** Null until they are needed, and false if the user has run out of inotify instances or watches. */
  #watchers: FSWatcher[] | null | false = CAN_WATCH ? null : false;
  /** The names that the kernel will give its next nodes. */
  #nextNodes: { readonly event: string; readonly hidraw: string } | null = null;
  #hasBeenPolled = false;
  #stamp = stampOfFolder();
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
  }

  /** For a poll, which must see a new pad even if the event loop never turns. */
  hasChanged(): boolean {
    // The folders' times cost an allocation to read, so from the second poll on the watchers do that part.
    if (this.#hasBeenPolled) this.listen();
    this.#hasBeenPolled = true;
    const next = this.#nextNodes;
    if (next && !existsSync(next.event) && !existsSync(next.hidraw)) return false;
    this.#nextNodes = this.#watchers
      ? { event: firstFree(`${INPUT_FOLDER}/event`), hidraw: firstFree(`${PARENT}/hidraw`) }
      : null;
    const before = this.#stamp;
    return (this.#stamp = stampOfFolder()) !== before;
  }

  /** From now on it calls back by itself, also for a change of permissions. Returns false if it cannot. */
  listen(): boolean {
    if (this.#watchers !== null) return this.#watchers !== false;
    const watchers: FSWatcher[] = (this.#watchers = []);
    const follow = (path: string, changed: (name: string | null) => void): void => {
      const listener = (_: string, name: string | null): void => {
        this.#nextNodes = null;
        changed(name);
      };
      watchers.push(watch(path, { persistent: false }, listener).on('error', () => this.#restart()));
    };
    try {
      // The folder exists only while the machine has an input device.
      follow(PARENT, (name) => {
        if (name === 'input') this.#restart();
        if (name === 'input' || name?.startsWith('hidraw')) this.#changed();
      });
      if (existsSync(INPUT_FOLDER)) follow(INPUT_FOLDER, () => this.#changed());
      queueMicrotask(() => this.#watchers && this.hasChanged() && this.#changed());
      return true;
    } catch (error) {
      debugFailure(`watch ${INPUT_FOLDER}`, error);
      this.close();
      return false;
    }
  }

  close(): void {
    for (const watcher of this.#watchers || []) watcher.close();
    this.#watchers = false;
    this.#nextNodes = null;
  }

  #restart(): void {
    this.close();
    this.#watchers = null;
    this.listen();
  }
}
