import { sdlPlatformName } from '../../../portable/mapping/sdl-match.js';
import type { SdlMapping } from '../../../portable/mapping/types.js';
import { causeOf, nameAndId } from '../../../portable/util/text.js';
import { removeMapping, savedLines, saveMapping } from '../../database/save-mapping.js';
import { formatSdlLine } from '../../database/sdl-file.js';
import { userMappingsPath } from '../../database/user-settings.js';
import { readVariable } from '../../system/variables.js';
import { complain, print } from '../output.js';
import { describeWithBatteries, type DriverOption, openManager } from '../pads.js';
import { runScreen } from '../screen/run-screen.js';
import { describeDisplaced, interview, type Subject } from '../wizard/interview.js';

interface MapFlags extends DriverOption {
  only?: string[];
  reset?: boolean;
  index?: number;
}

async function removeSavedLine({ driver, index }: MapFlags): Promise<void> {
  const path = userMappingsPath();
  const manager = openManager({ driver });
  const pads = (await describeWithBatteries(manager)).filter((pad) => pad.index === (index ?? pad.index));
  manager.close();
  if (pads.length === 0)
    throw new Error(
      `No pad is ${index === undefined ? 'connected' : `in slot ${index}`}. Plug it in, or delete its line from ${path}.`,
    );
  const saved = pads.filter(({ guid }) => savedLines(path, guid).length > 0);
  const [pad] = saved;
  if (!pad)
    return print(...pads.map((it) => `No line is saved for ${nameAndId(it)}. Its mapping comes from ${it.source}.`));
  if (saved.some(({ guid }) => guid !== pad.guid))
    throw new Error(
      `Several pads have a saved line. Add ${saved.map((it) => `--index ${it.index} for ${nameAndId(it)}`).join(', or ')}.`,
    );
  // First, so that it can be put back.
  print(...savedLines(path, pad.guid), '');
  removeMapping(path, pad.guid);
  print(`Removed that line for ${nameAndId(pad)} from ${path}.`);
}

export async function map(flags: MapFlags): Promise<void> {
  if (flags.reset) return removeSavedLine(flags);
  const subject = await runScreen<Subject>('map', flags, (stage) => interview(stage, flags.only, flags.index));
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
  if (subject.wizard.displaced.length > 0)
    print(`${describeDisplaced(subject.wizard)} "gamepad-node map --only CONTROL" binds one.`);
  if (['SDL_GAMECONTROLLERCONFIG', readVariable('SDL_GAMECONTROLLERCONFIG_FILE')].includes(source)) {
    complain(`${source} also maps this pad, and counts for more. Remove its line.`);
  }
}
