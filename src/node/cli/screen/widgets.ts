import type { Canvas, Style } from './canvas.js';
import { FULL_HEIGHT, FULL_WIDTH } from './terminal.js';

export const PLOT_WIDTH = 17;
export const PLOT_HEIGHT = 9;

export function isFullSize(canvas: Canvas): boolean {
  return canvas.width >= FULL_WIDTH && canvas.height >= FULL_HEIGHT;
}

export function signed(value: number): string {
  return `${value < 0 ? '-' : '+'}${Math.abs(value).toFixed(3)}`;
}

export function drawBar(canvas: Canvas, column: number, row: number, width: number, fraction: number): void {
  const filled = Math.round(fraction * width);
  canvas.write(canvas.write(column, row, '█'.repeat(filled), 'accent'), row, '░'.repeat(width - filled), 'dim');
}

/** A value from -1 to 1 as a mark on a line. */
export function drawSlider(canvas: Canvas, column: number, row: number, reach: number, value: number): void {
  canvas.write(column, row, `${'─'.repeat(reach)}┼${'─'.repeat(reach)}`, 'dim');
  canvas.write(column + reach + Math.round(value * reach), row, '●', 'accent');
}

/** Draws an empty stick plot, and returns a function that marks a position on it. */
export function drawPlot(
  canvas: Canvas,
  left: number,
  top: number,
): (x: number, y: number, mark: string, style: Style) => void {
  const reachX = (PLOT_WIDTH - 3) / 2;
  const reachY = (PLOT_HEIGHT - 3) / 2;
  const away = (value: number, reach: number): number => Math.sign(value) * Math.round(Math.abs(value) * reach);
  const plot = (x: number, y: number, mark: string, style: Style): void =>
    void canvas.write(left + 1 + reachX + away(x, reachX), top + 1 + reachY + away(y, reachY), mark, style);
  canvas.box(left, top, PLOT_WIDTH, PLOT_HEIGHT, 'dim');
  plot(0, 0, '┼', 'dim');
  return plot;
}

export function drawTitle(canvas: Canvas, left: string, right: string): void {
  canvas.write(0, 0, ` ${left}`.padEnd(canvas.width), 'bar');
  if (left.length + right.length + 3 <= canvas.width) canvas.writeBefore(canvas.width - 1, 0, right, 'bar');
}

export function drawKeys(
  canvas: Canvas,
  keys: readonly (readonly [key: string, meaning: string])[],
  row: number = canvas.height - 1,
): void {
  let column = 1;
  for (const [key, meaning] of keys)
    column = canvas.write(canvas.write(column, row, key, 'bold') + 1, row, meaning, 'dim') + 3;
}

const THINGS_TO_CHECK = [
  'Plug it in, or pair it and press its home button.',
  'Try another cable: some only carry power.',
  'Close programs that take pads for themselves, such as Steam.',
  'In a container or WSL, pass the device in.',
  'Run "gamepad-node doctor" to check drivers and permissions.',
];

/** `origin` says where pads come from, if not from this machine. */
export function drawWaiting(canvas: Canvas, origin: string | null, notice: string): void {
  let row = isFullSize(canvas) ? 5 : 1;
  const column = isFullSize(canvas) ? 8 : 1;
  canvas.write(
    column,
    row++,
    origin === 'replay'
      ? 'No pad is playing.'
      : origin
        ? 'Waiting for a pad on the server...'
        : 'Waiting for a controller...',
    'bold',
  );
  if (notice) row = canvas.writeWrapped(column, row + 1, notice, 'warning');
  for (const advice of origin ? [] : THINGS_TO_CHECK) {
    if (++row < canvas.height - 1) canvas.write(column, row, `• ${advice}`);
  }
}
