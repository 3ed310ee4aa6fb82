/** Each source offers a whole layout or none. One that contradicts the device is dropped. */
import { findModel } from '../models.js';
import { quote } from '../util/text.js';
import { NO_CODE } from '../vocabulary/evdev-codes.js';
import { OWN_DRIVER, parseGuid } from '../vocabulary/guid.js';
import { describeLacking, findContradicted, findMisfit, isOnDevice, isOptional } from './contradiction.js';
import { matchEs } from './es-match.js';
import { type Identified, skippingSpareAxes } from './identify.js';
import { builtInMatch, isForPlatform, matchSdl } from './sdl-match.js';
import type { EsMapping, Hints, MappingSources, Match, Sourced } from './types.js';

export interface Line extends Match {
  /** Completes "the line ...". Null if it fits. */
  readonly fault: string | null;
  /** False if its only fault is to name controls that a plain HID pad lacks. Its buttons then still serve. */
  readonly isDropped: boolean;
}

function check(match: Match, device: Identified, hints: Hints): Line {
  // A line that names a spare field was made for a version of the pad that has none.
  const namesSpare = match.bindings.some(
    ({ input }) => input.kind === 'axis' && device.codes?.axis[input.index] === NO_CODE,
  );
  const line = namesSpare ? { ...match, bindings: skippingSpareAxes(match.bindings, device) } : match;
  const mayTrade =
    !device.isKnownModel || (line.knowsLabels === true && hints.SDL_GAMECONTROLLER_USE_BUTTON_LABELS === '1');
  const contradicted = findContradicted(line.bindings, device, mayTrade);
  const misfit = findMisfit(line.bindings, line.isExact, device, contradicted);
  const lacking = line.bindings.filter((it) => !isOnDevice(it, device));
  const missed = lacking.filter((it) => !isOptional(it));
  const lack = missed[0] && describeLacking(missed);
  const unusable = [...lacking, ...contradicted];
  const bindings = line.bindings.filter((it) => !unusable.includes(it));
  return { ...line, bindings, fault: misfit ?? lack ?? null, isDropped: misfit !== null };
}

/** The closest first. A popular pad has dozens of lines for its other versions, which are read only if they are reached. */
function* linesFor(device: Identified, sources: MappingSources, builtIn: Match | null): Generator<Match> {
  const listed = (isExact: boolean): Match[] =>
    matchSdl(sources.sdlLines(device, isExact), device, sources.hints).filter((it) => it.isExact === isExact);
  // SDL's own drivers already place buttons by position, and a line with a hint says whether it follows labels.
  const comesFirst = device.ids.driver !== '' || builtIn?.knowsLabels === true || builtIn?.source === 'HID';
  if (builtIn && comesFirst) yield builtIn;
  yield* listed(true);
  if (builtIn && !comesFirst) yield builtIn;
  yield* listed(false);
}

const sdlLinesOf = (mappings: readonly Sourced[]): Parameters<typeof matchSdl>[0] =>
  mappings.filter((mapping) => mapping.format === 'sdl');

/** Each source is read when it is first asked for, so that a pad costs no reading that it does not use. */
export class Proposals {
  /** The lines that are not dropped, the closest first, up to the first that fits. */
  readonly lines: Line[] = [];
  /** A sentence on what is wrong with the closest line, or nothing. */
  readonly rejection: string;
  /** The user's, the one that counts most first. They are obeyed, whatever the device says. */
  readonly own: readonly Match[];
  /** SDL's own line for an evdev device that the database lacks. The native driver cannot know it, so it comes late. */
  readonly builtIn: Line | null;
  readonly #device: Identified;
  readonly #sources: MappingSources;
  #entry: Match | null | undefined;

  constructor(device: Identified, sources: MappingSources) {
    this.#device = device;
    this.#sources = sources;
    const { hints } = sources;
    const isEvdev = device.codes !== null && device.ids.driver === '' && !device.builtInMapping?.startsWith('hidapi,');
    const builtIn = isEvdev && device.coded.length > 0 ? null : builtInMatch(device, hints);
    let first: Line | undefined;
    for (const match of linesFor(device, sources, isEvdev ? null : builtIn)) {
      const line = check(match, device, hints);
      first ??= line;
      if (!line.isDropped) this.lines.push(line);
      if (!line.fault) break;
    }
    this.rejection = first?.fault ? ` The line ${quote(first.name)} from ${first.source} ${first.fault}.` : '';
    const isListed = (): boolean => sources.sdlLines(device).some((it) => isForPlatform(it, 'linux'));
    const isWanted = builtIn && isEvdev && !isListed();
    this.builtIn = isWanted ? check(builtIn, device, hints) : null;

    const rules = { sdlKnows: this.lines.length > 0, isOwn: true };
    this.own = sources.user.flatMap((mappings) => {
      const entries = mappings.filter((mapping) => mapping.format === 'emulationstation');
      return matchEs(() => entries, device, rules) ?? matchSdl(sdlLinesOf(mappings), device, hints).slice(0, 1);
    });
  }

  get entry(): Match | null {
    if (this.#entry === undefined) this.#entry = this.#findEntry(false);
    return this.#entry;
  }

  get allEntries(): readonly EsMapping[] {
    return this.#sources.esEntries(this.#device, 'all');
  }

  /** An entry whose buttons fit, and whose sticks do not. */
  get partialEntry(): Match | null {
    return this.#findEntry(true);
  }

  /** A line with `default` for its GUID is for pads that nothing else describes. */
  get ownDefault(): Match | undefined {
    const device = this.#device;
    return this.#sources.user.flatMap((mappings) => {
      const lines = sdlLinesOf(mappings).filter(({ guid }) => guid === 'default');
      return matchSdl(
        lines.map((line) => ({ ...line, guid: device.guid })),
        device,
        this.#sources.hints,
      );
    })[0];
  }

  /** The database's ids cannot be trusted, so without the device's codes its entries are of no use. */
  #findEntry(isInPart: boolean): Match | null {
    const { codes, builtInMapping, ids, name } = this.#device;
    // A pad whose row in models.ts has a layout gets that one on every driver that we know.
    if (!codes || (findModel({ ...ids, name })?.fields && (ids.version & OWN_DRIVER || builtInMapping))) return null;
    const { linuxGuid: guid = this.#device.guid } = this.#device;
    const device = { ...this.#device, guid, ids: parseGuid(guid) };
    const entries = this.#sources.esEntries.bind(this.#sources, device);
    const entry = matchEs(entries, device, { sdlKnows: this.lines.length > 0, isOwn: false, isInPart });
    if (!entry || entry.isBeyondDoubt) return entry;
    const contradicted = findContradicted(entry.bindings, device, !device.isKnownModel);
    return findMisfit(entry.bindings, true, device, contradicted) ? null : entry;
  }
}
