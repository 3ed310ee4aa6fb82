import stringWidth from 'fast-string-width';
import { wrapAnsi } from 'fast-wrap-ansi';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../../portable/util/text.js';
import { packageFolder } from '../system/load-module.js';

/** Everything that commands print goes through here, so no device or file can send the terminal an escape sequence. */
export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** On a terminal it breaks lines between words, and never inside a path. Those after the first start at `indent`. */
export function printWrapped(text: string, indent: string = ''): void {
  const columns = (process.stdout.columns || Infinity) - indent.length;
  const [start, rest] = [text.slice(0, indent.length), printable(text.slice(indent.length))];
  const lines = wrapAnsi(rest, Math.max(20, columns)).split('\n');
  print(...lines.map((line, at) => (at === 0 ? start : indent) + line));
}

export function complain(message: string): void {
  process.stderr.write(`gamepad-node: ${printable(message)}\n`);
}

export function printJson(value: unknown, indent?: number): void {
  const escape = (character: string): string =>
    printable(character) === character ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  // JSON escapes only the first 32 control characters.
  process.stdout.write(`${JSON.stringify(value, null, indent).replace(/[\u007f-\uffff]/g, escape)}\n`);
}

export function printTable(rows: readonly (readonly string[])[]): void {
  const widths = rows[0]!.map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, stringWidth(row[column]!)), 0),
  );
  print(
    ...rows.map((row) =>
      row
        .map((cell, column) => cell + ' '.repeat(widths[column]! - stringWidth(cell)))
        .join('  ')
        .trimEnd(),
    ),
  );
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function percent(fraction: number, digits: number = 0): string {
  return `${(fraction * 100).toFixed(digits)}%`;
}

export const { version } = JSON.parse(readFileSync(join(packageFolder(), 'package.json'), 'utf8')) as {
  version: string;
};
