import { BLANK, type Canvas, type Style } from './canvas.js';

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
