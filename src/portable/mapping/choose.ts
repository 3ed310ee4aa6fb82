import { quote } from '../checks/text.js';
import { Key } from '../vocabulary/evdev-codes.js';
import type { Tier } from '../vocabulary/tiers.js';
import { overlap } from './conflicts.js';
import { canUseEs, matchEs } from './es-match.js';
import { layOver } from './es-resolve.js';
import { genericMapping } from './generic.js';
import { findSdlMapping, type Hints, matchDefault, matchSdl, type SdlMatch } from './sdl-match.js';
import type { Binding, DeviceProfile, EsMapping, SdlMapping, Sourced } from './types.js';

export interface Choice {
  readonly tier: Tier;
  readonly source: string;
  readonly reason: string;
  readonly bindings: readonly Binding[];
}

export interface Knowledge {
  /** One list for each of the user's texts and files, the one that counts most first. */
  readonly user: readonly (readonly Sourced[])[];
  /** Called only when needed, so that a pad costs no reading that it does not use. */
  sdlLines(device: DeviceProfile): readonly Sourced<SdlMapping>[];
  esEntries(device: DeviceProfile): readonly Sourced<EsMapping>[];
  readonly hints: Hints;
}

const isSdl = (mapping: Sourced): mapping is Sourced<SdlMapping> => mapping.format === 'sdl';
const isEs = (mapping: Sourced): mapping is Sourced<EsMapping> => mapping.format === 'emulationstation';

export function chooseMapping(device: DeviceProfile, knowledge: Knowledge): Choice {
  const { hints } = knowledge;
  const sdl = findSdlMapping(knowledge.sdlLines(device), device, hints);

  for (const mappings of knowledge.user) {
    const line = matchSdl(mappings.filter(isSdl), device, hints);
    if (line)
      return { tier: 'user', source: line.source, reason: 'Your own line has its GUID.', bindings: line.bindings };
    const entry = canUseEs(device) && matchEs(mappings.filter(isEs), device, sdl !== null);
    if (entry) {
      // A front end may have saved only the buttons that its menus use.
      const bindings = layOver(entry.bindings, chooseTier(device, sdl, knowledge).bindings);
      return {
        tier: 'user',
        source: entry.source,
        reason: `Your own entry ${quote(entry.name)} matches by ${entry.matchedBy}.`,
        bindings,
      };
    }
  }
  const choice = chooseTier(device, sdl, knowledge);
  return { ...choice, bindings: [...choice.bindings, ...forgottenShareButton(choice.bindings, device)] };
}

/** Linux gained the Xbox Series share button after most of that pad's lines were written. */
function forgottenShareButton(bindings: readonly Binding[], { codes }: DeviceProfile): Binding[] {
  const share: Binding = {
    control: 'share',
    half: 0,
    input: { kind: 'button', index: codes?.button.indexOf(Key.RECORD) ?? -1 },
  };
  const isTaken = bindings.some(({ control, input }) => control === 'share' || overlap(input, share.input));
  return share.input.index === -1 || isTaken ? [] : [share];
}

function chooseTier(device: DeviceProfile, sdl: SdlMatch | null, knowledge: Knowledge): Choice {
  if (sdl && device.hasRumble) {
    return { tier: 'sdl', source: sdl.source, reason: 'SDL knows it and it has rumble.', bindings: sdl.bindings };
  }

  // The database's ids cannot be trusted, so without the device's codes its entries are of no use.
  const entry = canUseEs(device) && device.codes && matchEs(knowledge.esEntries(device), device, sdl !== null);
  if (entry) {
    const fits = `the entry ${quote(entry.name)} matches by ${entry.matchedBy}.`;
    return sdl
      ? {
          tier: 'positional',
          source: entry.source,
          reason: `SDL knows it, it has no rumble, and ${fits}`,
          bindings: layOver(entry.bindings, sdl.bindings),
        }
      : {
          tier: 'emulationstation',
          source: entry.source,
          reason: `SDL does not know it, and ${fits}`,
          bindings: entry.bindings,
        };
  }

  if (sdl) {
    return {
      tier: 'sdl',
      source: sdl.source,
      reason: 'SDL knows it and no EmulationStation entry fits.',
      bindings: sdl.bindings,
    };
  }

  for (const mappings of knowledge.user) {
    const line = matchDefault(mappings.filter(isSdl), device, knowledge.hints);
    if (!line) continue;
    const reason = 'Nothing describes it, so it has your own default line.';
    return { tier: 'user', source: line.source, reason, bindings: line.bindings };
  }
  return { tier: 'generic', reason: 'Nothing describes it, so its layout is a guess.', ...genericMapping(device) };
}
