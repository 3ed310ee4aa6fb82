import { AXES } from '../../../portable/vocabulary/controls.js';
import { Hat } from '../../../portable/vocabulary/raw-state.js';
import type { Canvas } from '../screen/canvas.js';
import { drawBar, drawSlider, signed } from '../screen/widgets.js';
import type { ShownPad } from './state.js';

const TOP = 4;
const MIDDLE = 41;
const BUTTONS_IN_A_ROW = 8;
const LAST_ROW = 19;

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
