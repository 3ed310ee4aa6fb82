import { AXES, type AxisName, STANDARD_BUTTONS } from '../../../portable/vocabulary/controls.js';
import type { Canvas } from '../screen/canvas.js';
import { drawSlider, signed } from '../screen/widgets.js';
import type { ShownPad } from './state.js';

const TOP = 4;
const LAST_ROW = 19;
const AXIS_ROWS = 8;
const BUTTONS_IN_A_ROW = 8;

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
