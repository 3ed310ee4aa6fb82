import { type ButtonName, STANDARD_BUTTONS } from '../../../portable/vocabulary/controls.js';
import type { Labels } from '../../../portable/vocabulary/labels.js';
import type { Canvas, Style } from './canvas.js';
import { drawBar, drawPlot, PLOT_HEIGHT, PLOT_WIDTH, signed } from './widgets.js';

export interface ControllerPicture {
  readonly buttons: readonly ButtonName[];
  readonly labels: Labels;
  readonly axes: readonly number[];
  readonly triggers: readonly [left: number, right: number];
  styleOf(button: ButtonName): Style;
}

const TRIGGER_ROW = 4;
const TOP = 5;
const CENTRE_ROW = 7;
const CLUSTER_ROW = 10;
const STICK_TOP = 9;
const BOTTOM = 20;
const TRIGGER_BAR = 14;

/** Fills rows 4 to 20 of a full-size canvas. */
export function drawController(canvas: Canvas, picture: ControllerPicture): void {
  const { labels, axes, triggers } = picture;
  const button = (name: ButtonName, centre: number, row: number, text: string): void =>
    canvas.writeCentred(centre, row, text, picture.styleOf(name));
  const labelled = (name: ButtonName, centre: number, row: number, fallback: string): void =>
    button(name, centre, row, `[ ${labels[name] ?? fallback} ]`);

  canvas.box(1, TOP, 78, BOTTOM - TOP + 1, 'dim');
  labelled('leftShoulder', 11, TOP, 'L1');
  labelled('rightShoulder', 68, TOP, 'R1');

  labelled('leftTrigger', 11, TRIGGER_ROW, 'L2');
  drawBar(canvas, 16, TRIGGER_ROW, TRIGGER_BAR, triggers[0]);
  canvas.write(31, TRIGGER_ROW, triggers[0].toFixed(2));
  labelled('rightTrigger', 68, TRIGGER_ROW, 'R2');
  drawBar(canvas, 50, TRIGGER_ROW, TRIGGER_BAR, triggers[1]);
  canvas.write(45, TRIGGER_ROW, triggers[1].toFixed(2));

  labelled('select', 28, CENTRE_ROW, 'Select');
  labelled('home', 39, CENTRE_ROW, 'Home');
  labelled('start', 50, CENTRE_ROW, 'Start');

  button('dpadUp', 11, CLUSTER_ROW - 2, '[ ▲ ]');
  button('dpadLeft', 6, CLUSTER_ROW, '[ ◄ ]');
  button('dpadRight', 16, CLUSTER_ROW, '[ ► ]');
  button('dpadDown', 11, CLUSTER_ROW + 2, '[ ▼ ]');

  for (const [name, centre, row] of [
    ['north', 68, CLUSTER_ROW - 2],
    ['west', 63, CLUSTER_ROW],
    ['east', 73, CLUSTER_ROW],
    ['south', 68, CLUSTER_ROW + 2],
  ] as const) {
    button(name, centre, row, `( ${name[0]!.toUpperCase()} )`);
    canvas.writeCentred(centre, name === 'north' ? row - 1 : row + 1, labels[name] ?? '', 'accent');
  }

  for (const [name, left, firstAxis, fallback] of [
    ['leftStick', 22, 0, 'L3'],
    ['rightStick', 41, 2, 'R3'],
  ] as const) {
    const [x, y] = [axes[firstAxis]!, axes[firstAxis + 1]!];
    const centre = left + (PLOT_WIDTH >> 1);
    drawPlot(canvas, left, STICK_TOP)(x, y, '●', 'accent');
    labelled(name, centre, STICK_TOP, fallback);
    canvas.writeCentred(centre, STICK_TOP + PLOT_HEIGHT, `${signed(x)}  ${signed(y)}`);
  }

  drawExtras(canvas, picture);
}

function drawExtras(canvas: Canvas, picture: ControllerPicture): void {
  const extras = picture.buttons.slice(STANDARD_BUTTONS.length);
  const text = (name: ButtonName): string => `[ ${picture.labels[name] ?? name} ]`;
  const width = extras.map(text).join(' ').length;
  const allFit = width <= 74;
  let column = allFit ? 40 - (width >> 1) : canvas.write(3, BOTTOM, ` ${extras.length} extra buttons `, 'dim') + 1;
  for (const name of extras) {
    if (allFit || picture.styleOf(name) !== 'plain')
      column = canvas.write(column, BOTTOM, text(name), picture.styleOf(name), 77) + 1;
  }
}
