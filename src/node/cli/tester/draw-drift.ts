import { percent } from '../output.js';
import type { Canvas } from '../screen/canvas.js';
import { drawPlot, PLOT_HEIGHT, signed } from '../screen/widgets.js';
import type { ShownPad } from './state.js';
import type { StickStats } from './stick-stats.js';

const TOP = 4;

/** Room above the worst drift that was seen. */
const DEAD_ZONE_MARGIN = 0.03;

function figuresOf({ rest, worstDrift, min, max, rim }: StickStats): [string, string][] {
  const reaches = rim.flatMap((point) => (point ? Math.hypot(point.x, point.y) : []));
  const reach =
    reaches.length === rim.length
      ? `${percent(Math.min(...reaches))} to ${percent(Math.max(...reaches))}`
      : `${percent(reaches.length / rim.length)} of the rim seen`;
  return [
    ['Rests at', rest ? `${signed(rest.x)}  ${signed(rest.y)}` : 'let go of the stick'],
    ['Drift', rest ? `${percent(worstDrift, 1)} at worst` : '-'],
    ['Dead zone', rest ? `${(worstDrift + DEAD_ZONE_MARGIN).toFixed(2)} is enough` : '-'],
    ['X range', `${signed(min.x)} to ${signed(max.x)}`],
    ['Y range', `${signed(min.y)} to ${signed(max.y)}`],
    ['Reach', reach],
  ];
}

export function drawDrift(canvas: Canvas, { gamepad, sticks }: ShownPad): void {
  sticks.forEach((stick, side) => {
    const left = 6 + side * 38;
    const plot = drawPlot(canvas, left, TOP);
    canvas.write(left + 2, TOP, side === 0 ? ' Left stick ' : ' Right stick ', 'bold');
    for (const point of stick.rim) if (point) plot(point.x, point.y, '•', 'plain');
    plot(gamepad.axes[side * 2]!, gamepad.axes[side * 2 + 1]!, '●', 'accent');
    figuresOf(stick).forEach(([label, figure], at) => {
      canvas.write(left, TOP + PLOT_HEIGHT + at, label, 'dim');
      canvas.write(left + 11, TOP + PLOT_HEIGHT + at, figure);
    });
  });
}
