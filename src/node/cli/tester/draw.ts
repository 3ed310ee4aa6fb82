import { usbId } from '../../../portable/util/text.js';
import { AXES, Button } from '../../../portable/vocabulary/controls.js';
import { batteryInWords, isGuessed, rumbleSupport } from '../pads.js';
import type { Canvas } from '../screen/canvas.js';
import { drawController } from '../screen/controller.js';
import { drawKeys, drawTitle, drawWaiting, isFullSize, signed } from '../screen/widgets.js';
import { drawDrift, drawExtraControls, drawMotion, drawRaw, type ShownPad, type TesterState } from './pages.js';

const HINTS: Partial<Record<TesterState['page'], string>> = {
  drift: 'Roll each stick round its rim, then let go. C starts again.',
  motion: 'Lay it down for two seconds to end the drift. C recentres it.',
};

function drawFacts(canvas: Canvas, row: number, facts: readonly (readonly [string, string])[]): void {
  let column = 1;
  for (const [label, value] of facts)
    column = canvas.write(canvas.write(column, row, label, 'dim') + 1, row, value) + 3;
}

function drawHeader(canvas: Canvas, { description, reportRate }: ShownPad): void {
  const idStart = canvas.writeBefore(canvas.width - 1, 1, usbId(description), 'dim');
  const end = description.isCalibrated ? canvas.writeBefore(idStart - 2, 1, 'calibrated', 'accent') : idStart;
  canvas.write(1, 1, description.name, 'bold', end - 2);
  drawFacts(canvas, 2, [
    ['Tier', description.tier],
    ['Source', description.source],
    ...(description.kind === 'gamepad' ? [] : [['Kind', description.kind] as const]),
    ...(description.connection ? [['Link', description.connection] as const] : []),
  ]);
  drawFacts(canvas, isFullSize(canvas) ? 21 : 3, [
    ['Battery', batteryInWords(description) ?? 'unknown'],
    ['Rumble', rumbleSupport(description)],
    ['Reports', reportRate >= 10 ? `${reportRate} a second` : 'roll a stick'],
  ]);
}

function drawCompact(canvas: Canvas, { gamepad: { axes, buttons }, lit }: ShownPad): void {
  drawFacts(canvas, 4, [
    ['Left ', `${signed(axes[0]!)} ${signed(axes[1]!)}`],
    ['L2', buttons[Button.leftTrigger]!.value.toFixed(2)],
  ]);
  drawFacts(canvas, 5, [
    ['Right', `${signed(axes[2]!)} ${signed(axes[3]!)}`],
    ['R2', buttons[Button.rightTrigger]!.value.toFixed(2)],
  ]);
  drawFacts(canvas, 6, [['Held ', [...lit].join(' ')]]);
  if (canvas.height > 10) canvas.write(1, 8, 'At 80x24 the pad is drawn.', 'dim');
}

function drawPage(canvas: Canvas, pad: ShownPad, page: TesterState['page']): void {
  const { gamepad, description, lit } = pad;
  if (!isFullSize(canvas)) return drawCompact(canvas, pad);
  if (page === 'raw') return drawRaw(canvas, pad);
  if (page === 'drift') return drawDrift(canvas, pad);
  if (page === 'motion') return drawMotion(canvas, pad);
  if (page === 'extras') return drawExtraControls(canvas, pad);
  drawController(canvas, {
    ...description,
    axes: gamepad.axes,
    triggers: [gamepad.buttons[Button.leftTrigger]!.value, gamepad.buttons[Button.rightTrigger]!.value],
    styleOf: (button) => (lit.has(button) ? 'lit' : 'plain'),
  });
}

function outputKeys({ description: { capabilities } }: ShownPad): (readonly [string, string])[] {
  return [
    ...(capabilities.led || capabilities.player ? [['L', 'light'] as const] : []),
    ...(capabilities.adaptiveTriggers ? [['T', 'adaptive triggers'] as const] : []),
  ];
}

export function drawTester(canvas: Canvas, { driver, origin, indices, pad, page, notice }: TesterState): void {
  const place = pad
    ? `   pad ${pad.gamepad.index}${indices.length > 1 ? ` (${indices.indexOf(pad.gamepad.index) + 1} of ${indices.length})` : ''}`
    : '';
  drawTitle(canvas, `gamepad-node${place}`, origin ?? `driver ${driver}`);
  if (!pad) {
    drawWaiting(canvas, origin, notice);
    return drawKeys(canvas, [['Q', 'quit']]);
  }
  drawHeader(canvas, pad);
  drawPage(canvas, pad, page);
  const guess = isGuessed(pad.description) ? 'This layout is a guess. If it is wrong, run "gamepad-node map".' : '';
  const hasMotion = pad.description.capabilities.motion;
  const hasExtras = pad.description.axes.length > AXES.length || pad.description.buttons.includes('extra1');
  const hint = HINTS[page] ?? guess;
  if (canvas.height > 8) canvas.write(1, canvas.height - 2, notice || hint, 'warning');
  if (!notice && !hint && isFullSize(canvas)) drawKeys(canvas, outputKeys(pad), canvas.height - 2);
  // A notice stays until a key is pressed, and takes the row of the advice.
  if (guess && notice) canvas.write(1, isFullSize(canvas) ? 3 : 7, guess, 'warning');
  drawKeys(canvas, [
    ['Q', 'quit'],
    ['R', 'rumble'],
    ['Tab', 'next pad'],
    ['I', page === 'raw' ? 'back' : 'raw input'],
    ['D', page === 'drift' ? 'back' : hasMotion ? 'drift' : 'drift and range'],
    ...(hasMotion ? [['M', page === 'motion' ? 'back' : 'motion'] as const] : []),
    ...(hasExtras ? [['X', page === 'extras' ? 'back' : 'extras'] as const] : []),
  ]);
}
