import type { GamepadDescription } from '../../../portable/core/describe.js';
import type { GamepadManager } from '../../manager/gamepad-manager.js';
import { describeAll } from '../pads.js';
import { Terminal } from '../screen/terminal.js';
import { drawKeys, drawTitle } from '../screen/widgets.js';
import { drawWaiting } from '../tester/draw.js';
import { drawWizard } from './draw.js';
import { STEPS } from './steps.js';
import { Wizard } from './wizard.js';

const SAMPLE_TIME = 5;

interface Subject {
  readonly pad: GamepadDescription;
  readonly wizard: Wizard;
}

/** Runs the wizard on the screen, from the pad in slot `first` if that is given. Resolves null if the user quits. */
export function interview(manager: GamepadManager, only?: readonly string[], first?: number): Promise<Subject | null> {
  return new Promise((resolve) => {
    let subject: Subject | null = null;
    let notice = '';
    manager.on('warning', ({ message }) => (notice = message));

    const takeUp = (pad: GamepadDescription): Subject => ({
      pad,
      wizard: new Wizard(manager.bindingsOf(pad.index), only),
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
    const finish = (result: Subject | null): void => {
      clearInterval(sampler);
      terminal.close();
      resolve(result);
    };

    const terminal = new Terminal({
      draw(canvas) {
        if (present() && subject)
          return drawWizard(canvas, subject.wizard, subject.pad, describeAll(manager).length > 1);
        drawTitle(canvas, 'gamepad-node map', '');
        drawWaiting(canvas, null, subject ? `${subject.pad.name} was unplugged. Your answers are kept.` : notice);
        drawKeys(canvas, [['Q', 'quit']]);
      },
      press(key) {
        if (key === 'q' || key === 'escape') return finish(null);
        if (!subject) return;
        const { pad, wizard } = subject;
        if (key === 's' || key === 'space') wizard.skip();
        if (key === 'e' && !wizard.step && wizard.steps === STEPS) wizard.askForPaddles();
        if (key === 'b' || key === 'backspace') wizard.back();
        if (key === 'return' && !wizard.step && wizard.bindings.length > 0) finish(subject);
        while (key === 'return' && wizard.step) wizard.skip();
        if (key !== 'tab') return;
        const pads = describeAll(manager);
        const next = pads.find(({ index }) => index > pad.index) ?? pads[0];
        if (next && (next.index !== pad.index || next.guid !== pad.guid)) subject = takeUp(next);
      },
    });
  });
}
