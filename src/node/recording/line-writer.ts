import { closeSync, existsSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { causeOf, hex4, printable } from '../../portable/checks/text.js';

/** In ASCII, so that a name survives an editor that saves the file in any code page. */
const toJson = (value: object): string =>
  JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${hex4(unit.charCodeAt(0))}`);

/** Writes JSON lines, once for each turn of the event loop. An existing file is replaced only by a finished one. */
export class LineWriter {
  /** Rejects if a write fails, after which nothing more is written. */
  readonly ended: Promise<void>;
  readonly #file: string;
  readonly #path: string;
  #descriptor: number | null;
  #unwritten = '';
  #settle!: { resolve(): void; reject(error: Error): void };

  constructor(file: string, overwrite: boolean) {
    const exists = existsSync(file);
    if (exists && !overwrite) throw new Error(`${printable(file)} already exists`);
    this.#file = file;
    this.#path = exists ? `${file}.${process.pid}.part` : file;
    this.#descriptor = openSync(this.#path, 'wx');
    this.ended = new Promise((resolve, reject) => (this.#settle = { resolve, reject }));
  }

  write(line: object): void {
    if (this.#unwritten === '') queueMicrotask(() => this.#flush(false));
    this.#unwritten += `${toJson(line)}\n`;
  }

  /** Synchronous, so that it works as the process exits. */
  end(): void {
    this.#flush(true);
  }

  #flush(isLast: boolean): void {
    const descriptor = this.#descriptor;
    const text = this.#unwritten;
    this.#unwritten = '';
    if (descriptor === null) return;
    try {
      writeFileSync(descriptor, text);
      if (!isLast) return;
      this.#close();
      if (this.#path !== this.#file) renameSync(this.#path, this.#file);
      this.#settle.resolve();
    } catch (error) {
      this.#close();
      this.#settle.reject(new Error(`cannot write ${printable(this.#path)}: ${causeOf(error)}`, { cause: error }));
    }
  }

  #close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = null;
    if (descriptor !== null) closeSync(descriptor);
  }
}
