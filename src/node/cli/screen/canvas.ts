import stringWidth from 'fast-string-width';
import { wrapAnsi } from 'fast-wrap-ansi';
import { printable } from '../../../portable/util/text.js';

export type Style = 'plain' | 'dim' | 'bold' | 'accent' | 'lit' | 'asked' | 'warning' | 'bar';

export interface Cell {
  /** Empty for the second half of a wide character. */
  readonly text: string;
  readonly style: Style;
}

export const BLANK: Cell = { text: ' ', style: 'plain' };

const ASCII: Partial<Record<string, string>> = {
  '─': '-',
  '│': '|',
  '╭': '.',
  '╮': '.',
  '╰': "'",
  '╯': "'",
  '┼': '+',
  '█': '#',
  '░': '.',
  '●': 'O',
  '•': '*',
  '·': '.',
  '▲': '^',
  '▼': 'v',
  '◄': '<',
  '►': '>',
};

/** Terminals disagree on how wide these are, and one wrong guess would shift the rest of the row. */
const UNSURE_WIDTH = /[\p{M}\p{Cf}\p{Emoji_Presentation}\u{10000}-\u{10ffff}]/u;

/** A grid of cells to draw on. Whatever falls outside is dropped. */
export class Canvas {
  readonly width: number;
  readonly height: number;
  readonly rows: Cell[][];
  readonly #hasUnicode: boolean;

  constructor(width: number, height: number, hasUnicode: boolean) {
    this.width = width;
    this.height = height;
    this.#hasUnicode = hasUnicode;
    this.rows = Array.from({ length: height }, () => new Array<Cell>(width).fill(BLANK));
  }

  /** Returns the column after the text. Text that would pass `limit` is cut there. */
  write(column: number, row: number, text: string, style: Style = 'plain', limit: number = this.width): number {
    for (const character of printable(text).normalize()) {
      const shown = this.#shown(character);
      const cells = stringWidth(shown) > 1 ? [shown, ''] : [shown];
      if (column + cells.length > Math.min(limit, this.width)) break;
      for (const cell of cells) {
        if (column >= 0 && this.rows[row]) this.rows[row][column] = { text: cell, style };
        column++;
      }
    }
    return column;
  }

  writeCentred(centre: number, row: number, text: string, style?: Style): void {
    this.write(centre - Math.floor(stringWidth(text) / 2), row, text, style);
  }

  /** Returns the column where the text starts. */
  writeBefore(end: number, row: number, text: string, style?: Style): number {
    const start = end - stringWidth(text);
    this.write(start, row, text, style);
    return start;
  }

  /** Wraps at spaces. Returns the row after the last. */
  writeWrapped(column: number, row: number, text: string, style?: Style): number {
    const room = Math.max(1, this.width - 2 * column);
    for (const line of wrapAnsi(printable(text), room, { hard: true }).split('\n'))
      this.write(column, row++, line, style);
    return row;
  }

  box(left: number, top: number, width: number, height: number, style: Style): void {
    const edge = '─'.repeat(width - 2);
    this.write(left, top, `╭${edge}╮`, style);
    this.write(left, top + height - 1, `╰${edge}╯`, style);
    for (let row = top + 1; row < top + height - 1; row++) {
      for (const column of [left, left + width - 1]) this.write(column, row, '│', style);
    }
  }

  #shown(character: string): string {
    if (character < '\x7f') return character;
    return this.#hasUnicode ? (UNSURE_WIDTH.test(character) ? '?' : character) : (ASCII[character] ?? '?');
  }
}
