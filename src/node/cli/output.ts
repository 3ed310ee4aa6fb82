import { printable } from '../../portable/checks/text.js';

/** Everything that commands print goes through here, so no device or file can send the terminal an escape sequence. */
export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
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
  const widths = rows[0]!.map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column]!.length), 0));
  print(
    ...rows.map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]!))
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
