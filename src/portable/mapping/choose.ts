/** One table says which source comes first in the merge. docs/internals/mapping.md prints the table. */
import { printable, quote } from '../util/text.js';
import { type FormerNames, isAxisName, type RestSource, type Tier } from '../vocabulary/controls.js';
import type { Kind } from '../vocabulary/hardware.js';
import { describeLacking, findContradicted, isOnDevice } from './contradiction.js';
import { withExtras } from './extras.js';
import { genericMapping } from './generic.js';
import { type Identified, identify } from './identify.js';
import { kindOf } from './kind.js';
import { findExtraRests, findLevers, withPedalTurned } from './levers.js';
import { fillFromCodes, fillTheRest } from './lower-sources.js';
import { Merge, mergeEntry } from './merge.js';
import { Proposals } from './propose.js';
import type { DeviceProfile, MappingField, MappingSources, Match } from './types.js';
import { vote } from './vote.js';

export interface Choice {
  readonly tier: Tier;
  readonly source: string;
  readonly reason: string;
  readonly kind: Kind;
  readonly bindings: readonly MappingField[];
  readonly formerNames: FormerNames;
  readonly extraRests: readonly number[];
  readonly restSources: readonly RestSource[];
  /** What is wrong with the user's own mapping. */
  readonly warnings: readonly string[];
}

/** `name` is the device's in the mapping, and null for a guess. */
type Layout = Pick<Choice, 'tier' | 'source' | 'reason' | 'bindings'> & {
  name: string | null;
  faults?: readonly string[];
  hasOtherAxes?: boolean;
  /** For an entry: the mapping that adds to it. */
  beneath?: readonly MappingField[];
};
type Row = (offered: Proposals, device: Identified) => Layout | null | undefined | false;

const own =
  (isExact: boolean): Row =>
  (offered, device) => {
    const match = offered.own.find((it) => it.isExact === isExact);
    return match && asOwn(match, offered, device);
  };
const [ownExact, ownNear] = [own(true), own(false)];

/** Many handhelds share one GUID, so there a line counts only after the entries, and must agree with the codes. */
const line =
  (isExact: boolean, needsRumble: boolean): Row =>
  ({ lines }, device) => {
    const match = lines.find((it) => !it.fault && it.isExact === isExact);
    if (!match || (needsRumble && (!device.hasRumble || device.hasPlaceholderGuid))) return null;
    if (device.hasPlaceholderGuid && findContradicted(match.bindings, device, false).length > 0) return null;
    return {
      ...match,
      tier: 'sdl',
      reason: `SDL knows it and ${needsRumble ? 'it has rumble' : 'no EmulationStation entry fits'}.`,
    };
  };

const entry =
  (isExact: boolean): Row =>
  ({ entry: match, lines, rejection }, device) => {
    if (match?.isExact !== isExact) return null;
    const fits = `the entry ${quote(match.name)} matches by ${match.matchedBy}.`;
    const base = lines.find(({ fault }) => !fault) ?? lines[0];
    if (!base)
      return {
        ...match,
        tier: 'emulationstation',
        reason: `${rejection ? "No line of SDL's fits it" : 'SDL does not know it'}, and ${fits}`,
      };
    const reason = `SDL knows it, ${device.hasRumble ? 'but not this layout' : 'it has no rumble'}, and ${fits}`;
    return { ...match, tier: 'positional', reason, beneath: base.bindings };
  };

const guess = (offered: Proposals, device: Identified): Layout => {
  const cause = offered.rejection ? 'No mapping fits it' : 'Nothing describes it';
  const reason = `${cause}, so ${device.coded.length > 0 ? 'it goes by its evdev codes' : 'its layout is a guess'}.`;
  const kind = kindOf(device, null);
  const usual = genericMapping(device, kind);
  const mayVote = device.codes && device.coded.length === 0 && ['gamepad', 'arcade stick'].includes(kind);
  const bindings = mayVote ? vote(device, offered.allEntries, usual.bindings) : usual.bindings;
  return {
    bindings,
    source: bindings === usual.bindings ? usual.source : 'similar pads',
    tier: 'generic',
    name: null,
    reason,
  };
};

const ORDER: readonly Row[] = [
  ownExact,
  line(true, true),
  entry(true),
  line(true, false),
  ownNear,
  line(false, true),
  entry(false),
  line(false, false),
  ({ builtIn }) => builtIn?.fault === null && { ...builtIn, tier: 'sdl', reason: 'Only SDL itself knows it.' },
  ({ lines }, device) => device.coded.length === 0 && buttonsOnly(lines[0], 'sdl', device),
  ({ ownDefault: match }) =>
    match && { ...match, tier: 'user', name: null, reason: 'Nothing describes it, so it has your own default line.' },
  (offered, device) => device.coded.length === 0 && buttonsOnly(offered.partialEntry, 'emulationstation', device),
];

function decide(rows: readonly Row[], offered: Proposals, device: Identified): Layout {
  for (const row of rows) {
    const layout = row(offered, device);
    if (layout) return layout;
  }
  return guess(offered, device);
}

/** Takes a mapping's buttons and guesses the sticks. A plain HID pad's buttons have the same numbers everywhere; its axes do not. */
function buttonsOnly(match: Match | null | undefined, tier: Tier, device: Identified): Layout | null {
  if (!match) return null;
  const has = (control: string): boolean => match.bindings.some((it) => it.control === control);
  const lacksAxes = !has('rightX') || !has('rightY');
  const guessed = genericMapping(device, 'gamepad').bindings.filter(({ control }) => isAxisName(control) && lacksAxes);
  const kept = match.bindings.filter(({ control }) => !guessed.some((it) => it.control === control));
  const knower = tier === 'sdl' ? 'SDL knows' : `The entry ${quote(match.name)} describes`;
  const reason = `${knower} it in part, and the rest of its layout is a guess.`;
  const isFree = ({ input }: MappingField): boolean =>
    !kept.some((it) => it.input.kind === 'axis' && it.input.index === input.index);
  return { ...match, tier, reason, bindings: [...kept, ...guessed.filter(isFree)] };
}

function asOwn(match: Match, offered: Proposals, device: Identified): Layout {
  const lacking = match.bindings.filter((binding) => !isOnDevice(binding, device));
  const faults = [...(lacking.length > 0 ? [describeLacking(lacking)] : []), ...(match.faults ?? [])];
  if (!match.matchedBy) return { ...match, tier: 'user', faults, reason: 'Your own line has its GUID.' };
  // A front end may have saved only the buttons that its menus use.
  const base = decide(
    ORDER.filter((row) => row !== ownExact && row !== ownNear),
    offered,
    device,
  );
  const reason = `Your own entry ${quote(match.name)} matches by ${match.matchedBy}.`;
  return { ...match, tier: 'user', faults, reason, beneath: mergeOf(base, device).settled };
}

function mergeOf({ bindings, beneath }: Layout, device: Identified): Merge {
  const present = (all: readonly MappingField[]): MappingField[] =>
    all.filter((binding) => isOnDevice(binding, device));
  return beneath ? mergeEntry(present(bindings), present(beneath)) : new Merge(present(bindings));
}

export function chooseMapping(profile: DeviceProfile, sources: MappingSources): Choice {
  const device = identify(profile);
  const offered = new Proposals(device, sources);
  const first = decide(ORDER, offered, device);
  const { tier, source, name, reason, faults = [] } = first;
  const [isOwn, kind] = [tier === 'user', kindOf(device, name)];
  const merge = mergeOf(first, device);
  if (!isOwn) fillFromCodes(merge, device);
  // A wheel's drivers give its pedals the codes in different orders.
  const isGuess = tier === 'generic' || (kind === 'wheel' && first.hasOtherAxes === true);
  const levers = isOwn ? [] : findLevers(merge.settled, device, kind, isGuess);
  // SDL's own drivers, XInput and our codecs name every control that there is.
  if (!isOwn && ['', 'v'].includes(device.ids.driver)) {
    const others = (): (readonly MappingField[])[] =>
      [...offered.lines, offered.entry].flatMap((it) => (it ? [it.bindings] : []));
    fillTheRest(merge, device, kind, others);
  }
  const { bindings, formerNames } = withExtras(merge, device, levers);
  const rests = findExtraRests(bindings, device);
  const leverNote = levers.length > 0 ? ` Its levers are extra axes: ${levers.map((at) => `a${at}`).join(', ')}.` : '';
  return {
    tier,
    source,
    reason: reason + (isOwn ? '' : offered.rejection) + leverNote,
    kind: kindOf(device, name, profile.kind),
    bindings: isOwn ? bindings : bindings.map((binding) => withPedalTurned(binding, device)),
    formerNames,
    extraRests: rests.map(({ rest }) => rest),
    restSources: rests.map((it) => it.source),
    warnings: faults.map((fault) => `The mapping for ${quote(profile.name)} in ${printable(source)} ${fault}.`),
  };
}
