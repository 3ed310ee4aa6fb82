import { printable, quote } from '../checks/text.js';
import type { Kind } from '../vocabulary/hardware.js';
import type { Tier } from '../vocabulary/tiers.js';
import { canUseEs, type EsMatch, matchEs } from './es-match.js';
import { layOver } from './es-resolve.js';
import { findLevers, withExtras, withNewerButtons } from './extras.js';
import { describeLacking, findMisfit, isOnDevice, mend, withVouchedButtons } from './fit.js';
import { BY_CODES, genericMapping } from './generic.js';
import { kindOf } from './kind.js';
import { findSdlMappings, type Hints, matchDefault, matchSdl, type SdlMatch } from './sdl-match.js';
import type { Binding, DeviceProfile, EsMapping, SdlMapping, Sourced } from './types.js';

export interface Choice {
  readonly tier: Tier;
  readonly source: string;
  readonly reason: string;
  readonly kind: Kind;
  readonly bindings: readonly Binding[];
  /** What is wrong with the user's own mapping. */
  readonly warnings: readonly string[];
}

export interface Knowledge {
  /** One list for each of the user's texts and files, the one that counts most first. */
  readonly user: readonly (readonly Sourced[])[];
  /** Called only when needed, so that a pad costs no reading that it does not use. */
  sdlLines(device: Pick<DeviceProfile, 'guid'>): readonly Sourced<SdlMapping>[];
  esEntries(device: DeviceProfile): readonly Sourced<EsMapping>[];
  readonly hints: Hints;
}

/** A mapping before the controls that it leaves out have been given their places. */
interface Layout extends Pick<Choice, 'tier' | 'source' | 'reason' | 'bindings'> {
  /** The device's name in the mapping; null for a guess. */
  readonly name: string | null;
  readonly faults?: readonly string[];
}

/** What became of the lines for a device. */
interface Lines {
  /** The first that fits. */
  readonly fitting: SdlMatch | undefined;
  /** Without one, the first whose other controls are still of use. */
  readonly mendable: SdlMatch | undefined;
  /** A sentence on the first that was passed over, or nothing. */
  readonly rejection: string;
}

const isSdl = (mapping: Sourced): mapping is Sourced<SdlMapping> => mapping.format === 'sdl';
const isEs = (mapping: Sourced): mapping is Sourced<EsMapping> => mapping.format === 'emulationstation';
const isEntry = (match: SdlMatch | EsMatch): match is EsMatch => 'matchedBy' in match;

export function chooseMapping(device: DeviceProfile, knowledge: Knowledge): Choice {
  const lines = checkLines(device, knowledge);
  const layout = chooseOwn(device, lines, knowledge) ?? chooseTier(device, lines, knowledge);
  const { tier, source, faults = [] } = layout;
  const kind = kindOf(device, layout.name);
  // Programs count on where a plain guess has its extra buttons, so none is added before them or taken from among them.
  const isPlainGuess = tier === 'generic' && !lines.rejection;
  const mapped =
    isPlainGuess || tier === 'user'
      ? layout.bindings.filter((it) => isOnDevice(it, device))
      : withNewerButtons(layout.bindings, device);
  const levers = tier === 'user' ? [] : findLevers(mapped, device, kind, tier === 'generic');
  const leverNote =
    levers.length > 0 ? ` Axes that rest at an end are extra axes: ${levers.map((at) => `a${at}`).join(', ')}.` : '';
  return {
    tier,
    source,
    reason: layout.reason + (tier === 'user' ? '' : lines.rejection) + leverNote,
    kind,
    bindings: withExtras(mapped, device, { levers, keepsPhantoms: isPlainGuess }),
    warnings: faults.map((fault) => `The mapping for ${quote(device.name)} in ${printable(source)} ${fault}.`),
  };
}

function checkLines(device: DeviceProfile, knowledge: Knowledge): Lines {
  const checked = findSdlMappings(knowledge.sdlLines(device), device, knowledge.hints).map((line) => ({
    line,
    misfit: findMisfit(line.bindings, line.isExact, device),
  }));
  const fitting = checked.find(({ misfit }) => !misfit)?.line;
  const mendable = fitting ? undefined : checked.find(({ misfit }) => !misfit!.isTotal)?.line;
  const [first] = checked;
  const rejection = first?.misfit
    ? ` The line ${quote(first.line.name)} from ${first.line.source} ${first.misfit.cause}.`
    : '';
  return { fitting, mendable, rejection };
}

/** The user's own mapping is obeyed, whatever the device says. A match by the very GUID comes before a near one. */
function chooseOwn(device: DeviceProfile, lines: Lines, knowledge: Knowledge): Layout | null {
  const sdlKnows = (lines.fitting ?? lines.mendable) !== undefined;
  const matches = knowledge.user.flatMap((mappings): (SdlMatch | EsMatch)[] => {
    const entry = canUseEs(device) && matchEs(mappings.filter(isEs), device, { sdlKnows, isOwn: true });
    return entry ? [entry] : matchSdl(mappings.filter(isSdl), device, knowledge.hints).slice(0, 1);
  });
  const match = matches.find(({ isExact }) => isExact) ?? matches[0];
  if (!match) return null;
  const { source, name } = match;
  const lacks = (what: string): string[] => (what ? [`has ${what}, which the device lacks`] : []);
  if (!isEntry(match)) {
    const faults = lacks(describeLacking(match.bindings.filter((binding) => !isOnDevice(binding, device))));
    return { tier: 'user', source, name, reason: 'Your own line has its GUID.', bindings: match.bindings, faults };
  }
  return {
    tier: 'user',
    source,
    name,
    reason: `Your own entry ${quote(name)} matches by ${match.matchedBy}.`,
    // A front end may have saved only the buttons that its menus use.
    bindings: layOver(match.bindings, chooseTier(device, lines, knowledge).bindings),
    faults: [...lacks(match.lacking.join(', ')), ...match.faults],
  };
}

function chooseTier(device: DeviceProfile, { fitting, mendable, rejection }: Lines, knowledge: Knowledge): Layout {
  const line = fitting ?? (mendable && { ...mendable, bindings: mend(mendable.bindings, device) });
  const asSdl = (match: SdlMatch, reason: string): Layout => ({ ...match, tier: 'sdl', reason });
  if (fitting?.isExact && device.hasRumble) return asSdl(fitting, 'SDL knows it and it has rumble.');

  // The database's ids cannot be trusted, so without the device's codes its entries are of no use.
  const rules = { sdlKnows: line !== undefined, isOwn: false };
  const entry = canUseEs(device) && device.codes && matchEs(knowledge.esEntries(device), device, rules);
  if (fitting && device.hasRumble && !(entry && entry.isExact))
    return asSdl(fitting, 'SDL knows it and it has rumble.');
  if (entry && (entry.isExact || !fitting?.isExact)) {
    const { source, name, matchedBy } = entry;
    const bindings = entry.isExact ? entry.bindings : withVouchedButtons(entry.bindings, device);
    const fits = `the entry ${quote(name)} matches by ${matchedBy}.`;
    if (!line) {
      const reason = `${rejection ? "No line of SDL's fits it" : 'SDL does not know it'}, and ${fits}`;
      return { tier: 'emulationstation', source, name, reason, bindings };
    }
    const reason = `SDL knows it, ${device.hasRumble ? 'but not this layout' : 'it has no rumble'}, and ${fits}`;
    return { tier: 'positional', source, name, reason, bindings: layOver(bindings, line.bindings) };
  }
  if (fitting) return asSdl(fitting, 'SDL knows it and no EmulationStation entry fits.');
  if (line) return asSdl(line, 'SDL knows it in part, and the rest of its layout is a guess.');

  for (const mappings of knowledge.user) {
    const own = matchDefault(mappings.filter(isSdl), device, knowledge.hints);
    if (own)
      return { ...own, tier: 'user', name: null, reason: 'Nothing describes it, so it has your own default line.' };
  }
  const generic = genericMapping(device);
  const isByCodes = rejection && generic.source === BY_CODES;
  const reason = isByCodes
    ? 'No mapping fits it, so it goes by its evdev codes.'
    : 'Nothing describes it, so its layout is a guess.';
  return { tier: 'generic', name: null, reason, ...generic };
}
