import type { MotionTracker } from '../../../portable/motion/tracker.js';
import type { Vector3 } from '../../../portable/vocabulary/motion.js';
import type { Canvas, Style } from '../screen/canvas.js';
import type { ShownPad } from './state.js';

type Point = readonly [x: number, y: number, z: number];

const [CENTRE_COLUMN, CENTRE_ROW] = [28, 12];

/** Rows for a unit of length. A cell is about twice as tall as it is wide. */
const SCALE = 4;

/** The eye is in front of the pad and this far above it, in radians. */
const ELEVATION = 0.7;

/** A pad from above, round from the left end of its far edge. */
// prettier-ignore
const OUTLINE: readonly Point[] = [
  [-1.1, 0, -0.7], [1.1, 0, -0.7], [1.5, 0, 1], [0.9, 0, 1], [0.6, 0, 0.3], [-0.6, 0, 0.3], [-0.9, 0, 1], [-1.5, 0, 1],
];

function turned([x, y, z]: Point, q: MotionTracker['orientation']): Vector3 {
  const [a, b, c] = [q.y * z - q.z * y, q.z * x - q.x * z, q.x * y - q.y * x];
  return {
    x: x + 2 * (q.w * a + q.y * c - q.z * b),
    y: y + 2 * (q.w * b + q.z * a - q.x * c),
    z: z + 2 * (q.w * c + q.x * b - q.y * a),
  };
}

function drawLine(canvas: Canvas, from: Vector3, to: Vector3, mark: string, style: Style): void {
  for (let part = 0; part <= 1; part += 1 / 32) {
    const along = (axis: keyof Vector3): number => from[axis] + (to[axis] - from[axis]) * part;
    const height = along('y') * Math.cos(ELEVATION) - along('z') * Math.sin(ELEVATION);
    canvas.write(
      Math.round(CENTRE_COLUMN + along('x') * SCALE * 2),
      Math.round(CENTRE_ROW - height * SCALE),
      mark,
      style,
    );
  }
}

/** The pad as it is held, with its far edge marked and a mast on its top. */
export function drawMotion(canvas: Canvas, { tracker }: ShownPad): void {
  if (!tracker) return void canvas.write(2, 4, 'This pad has no motion sensors.', 'dim');
  const at = (point: Point): Vector3 => turned(point, tracker.orientation);
  drawLine(canvas, at([0, 0, 0]), at([0, 1, 0]), '·', 'dim');
  OUTLINE.forEach((point, edge) =>
    drawLine(canvas, at(point), at(OUTLINE[(edge + 1) % OUTLINE.length]!), '•', 'plain'),
  );
  drawLine(canvas, at(OUTLINE[0]!), at(OUTLINE[1]!), '█', 'accent');

  const [ahead, { x, y, z }] = [at([0, 0, -1]), tracker.gravity];
  const angles = {
    Right: Math.atan2(ahead.x, -ahead.z),
    Up: Math.atan2(-z, Math.hypot(x, y)),
    Roll: Math.atan2(-x, y),
  };
  Object.entries(angles).forEach(([label, radians], row) => {
    canvas.write(56, 10 + row, label, 'dim');
    canvas.write(62, 10 + row, `${String(Math.round((radians * 180) / Math.PI)).padStart(4)} degrees`);
  });
}
