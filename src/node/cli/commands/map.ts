import { causeOf } from '../../../portable/checks/text.js';
import type { GamepadDescription } from '../../../portable/core/describe.js';
import { formatSdlLine } from '../../database/sdl-file.js';
import { sdlPlatformName } from '../../../portable/mapping/sdl-match.js';
import type { SdlMapping } from '../../../portable/mapping/types.js';
import { userMappingsPath } from '../../database/user-settings.js';
import { saveMapping } from '../../database/save-mapping.js';
import { GamepadManager } from '../../manager/gamepad-manager.js';
import { complain, print } from '../output.js';
import { describeAll, type DriverOption } from '../pads.js';
import { isInteractive, Terminal } from '../screen/terminal.js';
import { drawKeys, drawTitle } from '../screen/widgets.js';
import { drawWaiting } from '../tester/draw.js';
import { drawWizard } from '../wizard/draw.js';
import { Wizard } from '../wizard/wizard.js';

const SAMPLE_TIME = 5;

interface Subject {
  readonly pad: GamepadDescription;
  readonly wizard: Wizard;
}

/** Resolves null if the user quits. */
function interview(manager: GamepadManager): Promise<Subject | null> {
  return new Promise((resolve) => {
    let subject: Subject | null = null;
    let notice = '';
    manager.on('warning', ({ message }) => (notice = message));

    // The answers outlast an unplug: the same model is taken up again in whichever slot it returns to.
    const present = (): GamepadDescription | undefined => {
      const pads = describeAll(manager);
      if (!subject && pads[0]) subject = { pad: pads[0], wizard: new Wizard() };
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
        if (key === 'e' && !wizard.step) wizard.askForPaddles();
        if (key === 'b' || key === 'backspace') wizard.back();
        if (key === 'return' && !wizard.step && wizard.bindings.length > 0) finish(subject);
        while (key === 'return' && wizard.step) wizard.skip();
        if (key !== 'tab') return;
        const pads = describeAll(manager);
        const next = pads.find(({ index }) => index > pad.index) ?? pads[0];
        if (next && (next.index !== pad.index || next.guid !== pad.guid)) subject = { pad: next, wizard: new Wizard() };
      },
    });
  });
}

export async function map({ driver }: DriverOption): Promise<void> {
  if (!isInteractive() || !process.stdin.isTTY) throw new Error('"gamepad-node map" needs a terminal.');
  const manager = new GamepadManager({ driver });
  const subject = await interview(manager);
  manager.close();
  if (!subject) return print('Nothing was saved.');

  const { guid, name, source } = subject.pad;
  const mapping: SdlMapping = {
    format: 'sdl',
    guid,
    name,
    bindings: subject.wizard.bindings,
    platform: sdlPlatformName(process.platform),
    condition: null,
  };
  // First, so that the work is not lost if saving fails.
  print(formatSdlLine(mapping), '');
  try {
    saveMapping(userMappingsPath(), mapping);
  } catch (error) {
    throw new Error(`The line above was not saved to ${userMappingsPath()}: ${causeOf(error)}`, { cause: error });
  }
  print(`Saved to ${userMappingsPath()}.`, 'Programs that use gamepad-node get it when they next start.');
  if (['SDL_GAMECONTROLLERCONFIG', process.env.SDL_GAMECONTROLLERCONFIG_FILE].includes(source)) {
    complain(`${source} also maps this pad, and counts for more. Remove its line.`);
  }
}
