import type { GamepadDescription } from '../../../portable/core/describe.js';
import type { MappingField } from '../../../portable/mapping/types.js';
import { usbId } from '../../../portable/util/text.js';
import { AXES, type ButtonName, STANDARD_BUTTONS } from '../../../portable/vocabulary/controls.js';
import type { RawKind } from '../../../portable/vocabulary/raw-state.js';
import type { Named } from '../../devices/naming.js';
import { describeAll } from '../pads.js';
import type { Canvas, Style } from '../screen/canvas.js';
import { drawController } from '../screen/controller.js';
import type { Screen, Stage } from '../screen/run-screen.js';
import { drawKeys, drawTitle, isFullSize } from '../screen/widgets.js';
import { PADDLE_STEPS, STEPS, Wizard } from './wizard.js';

function promptOf({ detector, step }: Wizard, canSave: boolean): string {
  if (!detector.isCalibrated) return 'Let go of every control for a moment...';
  if (!step) return canSave ? 'Done. Press Enter to save.' : 'Nothing was mapped. Go back, or quit.';
  return detector.isMidGesture ? 'Now let go.' : `${step.prompt}, then let go.`;
}

export function describeDisplaced({ displaced }: Wizard): string {
  return displaced.length > 0 ? `Now unbound, as their inputs were taken: ${displaced.join(', ')}.` : '';
}

function describeExtras(bindings: readonly MappingField[], { raw }: GamepadDescription): string {
  const hasUnused = (kind: RawKind, values: readonly number[] = []): boolean =>
    values.some((_, index) => !bindings.some(({ input }) => input.kind === kind && input.index === index));
  const places = [
    (hasUnused('button', raw?.buttons) || hasUnused('hat', raw?.hats)) && 'extra buttons',
    hasUnused('axis', raw?.axes) && 'extra axes',
  ].filter(Boolean);
  return places.length > 0 ? `The controls that are left become ${places.join(' and ')}.` : '';
}

/** What differs between the commands that ask for each control. */
interface View {
  readonly command: string;
  readonly pad: Named;
  readonly canSave: boolean;
  readonly note: string;
  readonly moreKeys: readonly (readonly [key: string, meaning: string])[];
}

export function drawWizard(canvas: Canvas, wizard: Wizard, { command, pad, canSave, note, moreKeys }: View): void {
  const { step, steps, detector } = wizard;
  const asked = detector.isCalibrated ? step : null;
  drawTitle(
    canvas,
    `gamepad-node ${command}`,
    `${Math.round(((step ? steps.indexOf(step) : steps.length) / steps.length) * 100)}% done`,
  );
  canvas.write(1, 1, `${pad.name} (${usbId(pad)})`, 'dim');
  canvas.write(1, 2, promptOf(wizard, canSave), 'bold');
  canvas.write(1, canvas.height - 2, note, 'warning');
  drawKeys(canvas, [
    ['Q', 'quit'],
    ['S', 'skip'],
    ['B', 'back'],
    ['Enter', step ? 'skip the rest' : 'save'],
    ...(!step && steps === STEPS ? ([['E', 'back buttons']] as const) : []),
    ...moreKeys,
  ]);
  if (!isFullSize(canvas)) return;

  const styleOf = (button: ButtonName): Style =>
    button === asked?.control ? 'asked' : wizard.answered.some(({ control }) => control === button) ? 'accent' : 'dim';
  drawController(canvas, {
    buttons: [
      ...STANDARD_BUTTONS,
      'touchpad',
      'share',
      ...steps.filter((it) => PADDLE_STEPS.includes(it)).map(({ control }) => control as ButtonName),
    ],
    // Printed labels are what misled the old mapping, so the picture shows positions alone.
    labels: {},
    axes: AXES.map((axis) => (axis === asked?.control ? asked.half : 0)),
    triggers: [Number(asked?.control === 'leftTrigger'), Number(asked?.control === 'rightTrigger')],
    styleOf,
  });
}

export const SAMPLE_TIME = 5;

/** The keys that lead through the questions. */
export function steer(wizard: Wizard, key: string): void {
  if (key === 's' || key === 'space') wizard.skip();
  if (key === 'e' && !wizard.step && wizard.steps === STEPS) wizard.askForPaddles();
  if (key === 'b' || key === 'backspace') wizard.back();
  while (key === 'return' && wizard.step) wizard.skip();
}

export interface Subject {
  readonly pad: GamepadDescription;
  readonly wizard: Wizard;
}

/** Runs the wizard, from the pad in slot `first` if that is given. */
export function interview(stage: Stage<Subject>, only?: readonly string[], first?: number): Screen {
  const { manager } = stage;
  let subject: Subject | null = null;
  const takeUp = (pad: GamepadDescription): Subject => ({
    pad,
    wizard: new Wizard(manager.mappedAt(pad.index)?.bindings, only),
  });

  // The answers outlast an unplug: the same model is taken up again in whichever slot it returns to.
  const present = (): GamepadDescription | undefined => {
    const pads = describeAll(manager);
    const chosen = pads.find(({ index }) => index === (first ?? index));
    if (!subject && chosen) subject = takeUp(chosen);
    const alike = pads.filter(({ guid }) => guid === subject?.pad.guid);
    return alike.find(({ index }) => index === subject?.pad.index) ?? alike[0];
  };
  const sampler = setInterval(() => {
    const raw = present()?.raw;
    if (raw) subject?.wizard.feed(raw, performance.now());
  }, SAMPLE_TIME);
  manager.on('close', () => clearInterval(sampler));

  return {
    draw(canvas) {
      const isPresent = present() !== undefined;
      if (subject && !isPresent) stage.notice = `${subject.pad.name} was unplugged. Your answers are kept.`;
      if (!subject || !isPresent) return false;
      const { pad, wizard } = subject;
      drawWizard(canvas, wizard, {
        command: 'map',
        pad,
        canSave: wizard.bindings.length > 0,
        note: wizard.step ? wizard.message : describeDisplaced(wizard) || describeExtras(wizard.bindings, pad),
        moreKeys: describeAll(manager).length > 1 ? [['Tab', 'next pad']] : [],
      });
      return true;
    },
    press(key) {
      if (!subject) return;
      const { pad, wizard } = subject;
      if (key === 'return' && !wizard.step && wizard.bindings.length > 0) stage.finish(subject);
      steer(wizard, key);
      if (key !== 'tab') return;
      const pads = describeAll(manager);
      const next = pads.find(({ index }) => index > pad.index) ?? pads[0];
      if (next && (next.index !== pad.index || next.guid !== pad.guid)) subject = takeUp(next);
    },
  };
}
