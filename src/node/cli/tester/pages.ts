import type { GamepadDescription } from '../../../portable/core/describe.js';
import type { MotionTracker } from '../../../portable/motion/tracker.js';
import { AXES, type AxisName, type ButtonName, STANDARD_BUTTONS } from '../../../portable/vocabulary/controls.js';
import type { Vector3 } from '../../../portable/vocabulary/motion.js';
import { Hat } from '../../../portable/vocabulary/raw-state.js';
import type { Gamepad } from '../../../portable/web/gamepad.js';
import { percent } from '../output.js';
import type { Canvas, Style } from '../screen/canvas.js';
import { drawBar, drawPlot, drawSlider, PLOT_HEIGHT, signed } from '../screen/widgets.js';
import type { StickStats } from './pad-health.js';

export interface ShownPad {
  readonly gamepad: Gamepad;
  readonly description: GamepadDescription;
  /** Held, or tapped a moment ago. */
  readonly lit: ReadonlySet<ButtonName>;
  readonly sticks: readonly StickStats[];
  readonly reportRate: number;
  /** Only on the motion page. */
  readonly tracker?: MotionTracker;
}

/** Everything that a frame of the tester is drawn from. */
export interface TesterState {
  readonly driver: string;
  /** Where pads come from, if not from this machine. */
  readonly origin: 'demo' | 'replay' | 'remote' | null;
  readonly indices: readonly number[];
  readonly pad: ShownPad | null;
  readonly page: 'controller' | 'raw' | 'drift' | 'extras' | 'motion';
  readonly notice: string;
}

const [TOP, LAST_ROW] = [4, 19];
const BUTTONS_IN_A_ROW = 8;

/** Room above the worst drift that was seen. */
const DEAD_ZONE_MARGIN = 0.03;

function figuresOf({ rest, worstDrift, min, max, rim, reach, circularityError }: StickStats): [string, string][] {
  const seen = `${percent(rim.filter(Boolean).length / rim.length)} of the rim seen`;
  return [
    ['Rests at', rest ? `${signed(rest.x)}  ${signed(rest.y)}` : 'let go of the stick'],
    ['Drift', rest ? `${percent(worstDrift, 1)} at worst` : '-'],
    ['Dead zone', rest ? `${(worstDrift + DEAD_ZONE_MARGIN).toFixed(2)} is enough` : '-'],
    ['X range', `${signed(min.x)} to ${signed(max.x)}`],
    ['Y range', `${signed(min.y)} to ${signed(max.y)}`],
    ['Reach', reach === null ? 'push it each way' : percent(reach)],
    ['Circle', circularityError === null ? seen : `off by ${percent(circularityError, 1)}`],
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

const AXIS_ROWS = 8;

/** The controls beyond the standard layout: a wheel's pedals and gears, a flight stick's throttle, back buttons. */
export function drawExtraControls(canvas: Canvas, { gamepad, description, lit }: ShownPad): void {
  const axes = description.axes.slice(AXES.length);
  const buttons = description.buttons.slice(STANDARD_BUTTONS.length);
  if (axes.length + buttons.length === 0) return void canvas.write(2, TOP, 'This pad has no extra controls.', 'dim');

  // Where they do not all fit, those in use come first.
  const fitting = <Name>(names: Name[], room: number, isActive: (name: Name) => boolean): Name[] =>
    names.length <= room
      ? names
      : [...names.filter(isActive), ...names.filter((name) => !isActive(name))].slice(0, room);
  const valueOf = (name: AxisName): number => gamepad.axes[description.axes.indexOf(name)] ?? 0;
  const shownAxes = fitting(axes, AXIS_ROWS * 2, (name) => Math.abs(valueOf(name)) > 0.1);
  shownAxes.forEach((name, at) => {
    const [column, row] = [2 + (at % 2) * 39, TOP + (at >> 1)];
    canvas.write(column, row, name);
    drawSlider(canvas, column + 13, row, 7, valueOf(name));
    canvas.write(column + 30, row, signed(valueOf(name)));
  });
  const firstRow = TOP + Math.ceil(shownAxes.length / 2) + Math.sign(axes.length);
  fitting(buttons, (LAST_ROW + 1 - firstRow) * BUTTONS_IN_A_ROW, (name) => lit.has(name)).forEach((name, at) => {
    const [column, row] = [2 + (at % BUTTONS_IN_A_ROW) * 9, firstRow + Math.floor(at / BUTTONS_IN_A_ROW)];
    canvas.write(column, row, name, lit.has(name) ? 'lit' : 'plain');
  });
}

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

const MIDDLE = 41;

function drawRawSide(canvas: Canvas, { buttons, axes, hats }: NonNullable<ShownPad['description']['raw']>): void {
  let row = TOP + 1;
  const nextRow = (): number => (row <= LAST_ROW ? row++ : -1);
  // Past 32, only the buttons that are down have room.
  const shown = [...buttons.keys()].filter((index) => index < 32 || buttons[index]);
  for (let first = 0; first < shown.length; first += BUTTONS_IN_A_ROW) {
    const at = nextRow();
    shown
      .slice(first, first + BUTTONS_IN_A_ROW)
      .forEach((index, place) => canvas.write(2 + place * 4, at, `b${index}`, buttons[index] ? 'lit' : 'plain'));
  }
  row++;
  hats.forEach((value, index) => {
    const at = nextRow();
    let column = canvas.write(2, at, `h${index}  `);
    for (const [way, mask] of Object.entries(Hat))
      column = canvas.write(column, at, way, value & mask ? 'lit' : 'dim') + 1;
  });
  axes.forEach((value, index) => {
    const at = nextRow();
    canvas.write(2, at, `a${index}`);
    drawSlider(canvas, 6, at, 10, value);
    canvas.write(29, at, signed(value));
  });
}

function drawMappedSide(canvas: Canvas, { gamepad, description, lit }: ShownPad): void {
  const digital = description.buttons.filter((name) => !name.endsWith('Trigger'));
  const shown = digital.filter((name, at) => at < 16 || lit.has(name)).slice(0, 18);
  shown.forEach((name, at) =>
    canvas.write(MIDDLE + (at % 2) * 18, TOP + 1 + (at >> 1), name, lit.has(name) ? 'lit' : 'plain'),
  );

  let row = LAST_ROW - 5;
  AXES.forEach((name, index) => {
    canvas.write(MIDDLE, row, name);
    drawSlider(canvas, MIDDLE + 14, row, 7, gamepad.axes[index]!);
    canvas.write(MIDDLE + 31, row++, signed(gamepad.axes[index]!));
  });
  for (const name of ['leftTrigger', 'rightTrigger'] as const) {
    const { value } = gamepad.buttons[description.buttons.indexOf(name)]!;
    canvas.write(MIDDLE, row, name, lit.has(name) ? 'lit' : 'plain');
    drawBar(canvas, MIDDLE + 14, row, 15, value);
    canvas.write(MIDDLE + 32, row++, value.toFixed(3));
  }
}

export function drawRaw(canvas: Canvas, pad: ShownPad): void {
  canvas.write(2, TOP, 'Raw, as SDL numbers it', 'bold');
  canvas.write(MIDDLE, TOP, 'Mapped', 'bold');
  for (let row = TOP; row <= LAST_ROW; row++) canvas.write(MIDDLE - 3, row, '│', 'dim');
  if (pad.description.raw) drawRawSide(canvas, pad.description.raw);
  else canvas.write(2, TOP + 1, 'Only local hardware has raw input.', 'dim');
  drawMappedSide(canvas, pad);
}
