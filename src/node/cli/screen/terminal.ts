import { emitKeypressEvents, type Key } from 'node:readline';
import { debugFailure } from '../../../portable/util/debug.js';
import { BLANK, Canvas, type Style } from './canvas.js';

const WITH_COLOR: Record<Style, string> = {
  plain: '0',
  dim: '0;2',
  bold: '0;1',
  accent: '0;36',
  lit: '0;1;7;32',
  asked: '0;1;7;33',
  warning: '0;33',
  bar: '0;7',
};

const WITHOUT_COLOR: Record<Style, string> = {
  plain: '0',
  dim: '0;2',
  bold: '0;1',
  accent: '0;1',
  lit: '0;1;7',
  asked: '0;1;4;7',
  warning: '0;1',
  bar: '0;7',
};

/** The escape sequences that turn one frame into the next, touching only the cells that differ. */
export function difference(before: Canvas | null, after: Canvas, margin: number, hasColor: boolean): string {
  const styles = hasColor ? WITH_COLOR : WITHOUT_COLOR;
  let output = '';
  let style: Style | null = null;
  after.rows.forEach((cells, row) => {
    let cursor = -1;
    cells.forEach((cell, column) => {
      const old = before?.rows[row]?.[column] ?? BLANK;
      if (cell.text === '' || (cell.text === old.text && cell.style === old.style)) return;
      if (column !== cursor) output += `\x1b[${row + 1};${margin + column + 1}H`;
      if (cell.style !== style) output += `\x1b[${styles[cell.style]}m`;
      output += cell.text;
      style = cell.style;
      cursor = cells[column + 1]?.text === '' ? column + 2 : column + 1;
    });
  });
  return output;
}

export const FULL_WIDTH = 80;
export const FULL_HEIGHT = 24;

const FRAME_TIME = 33;

/** The alternate screen, no cursor and no wrapping; and the reverse. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';
const CLEAR = '\x1b[0m\x1b[2J';

/** Has the terminal show a frame all at once. */
const atOnce = (frame: string): string => `\x1b[?2026h${frame}\x1b[?2026l`;

const EXIT_STATUS = { SIGHUP: 129, SIGINT: 130, SIGQUIT: 131, SIGTERM: 143 } as const;

/** So that what is due at the exit is done, with the status that a shell would give. */
export function exitOnSignals(): void {
  for (const [signal, status] of Object.entries(EXIT_STATUS)) process.on(signal, () => process.exit(status));
}

export function isInteractive(): boolean {
  return process.stdout.isTTY && process.env.TERM !== 'dumb';
}

function hasUnicode(): boolean {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  return process.platform === 'win32' || /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '');
}

export interface View {
  draw(canvas: Canvas): void;
  /** `key` is readline's name for it, such as `q`, `tab` or `return`. */
  press(key: string, withShift: boolean): void;
}

/** Owns the screen and the keyboard until `close()` or the end of the process, however that comes. */
export class Terminal {
  readonly #view: View;
  readonly #timer: NodeJS.Timeout;
  #shown: Canvas | null = null;
  #isOnScreen = false;

  constructor(view: View) {
    this.#view = view;
    process.prependListener('exit', () => this.#leave());
    exitOnSignals();
    process.stdout.on('resize', () => (this.#shown = null));
    if (process.stdin.isTTY) {
      emitKeypressEvents(process.stdin);
      process.stdin.on('keypress', (_, key: Key) => this.#press(key));
    }
    this.#enter();
    this.#timer = setInterval(() => this.#render(), FRAME_TIME);
  }

  close(): void {
    clearInterval(this.#timer);
    this.#leave();
    if (process.stdin.isTTY) process.stdin.pause();
  }

  #press({ name = '', ctrl, shift = false }: Key): void {
    if (!ctrl) return this.#view.press(name, shift);
    if (name === 'c') process.exit(EXIT_STATUS.SIGINT);
    if (name === 'l') this.#shown = null;
    if (name === 'z' && process.platform !== 'win32') {
      this.#leave();
      // To the whole job, as the key would, so that npx stops too. It returns when the job is continued.
      process.kill(0, 'SIGTSTP');
      this.#enter();
    }
  }

  #enter(): void {
    this.#isOnScreen = true;
    this.#shown = null;
    if (process.stdin.isTTY) process.stdin.setRawMode(true);
    process.stdout.write(ENTER);
  }

  #leave(): void {
    if (!this.#isOnScreen) return;
    this.#isOnScreen = false;
    process.stdout.write(LEAVE);
    // After a hang-up there is no terminal to restore, and that is reported as an event.
    if (process.stdin.isTTY)
      process.stdin.on('error', (error) => debugFailure('restore the terminal', error)).setRawMode(false);
  }

  #render(): void {
    const columns = process.stdout.columns || FULL_WIDTH;
    const canvas = new Canvas(
      Math.min(columns, FULL_WIDTH),
      Math.min(process.stdout.rows || FULL_HEIGHT, FULL_HEIGHT),
      hasUnicode(),
    );
    this.#view.draw(canvas);
    const changes = difference(this.#shown, canvas, (columns - canvas.width) >> 1, !process.env.NO_COLOR);
    if (changes) process.stdout.write(atOnce(this.#shown ? changes : CLEAR + changes));
    this.#shown = canvas;
  }
}
