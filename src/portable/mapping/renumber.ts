import { isGuid, parseGuid } from '../vocabulary/guid.js';
import type { RenumberingFor } from '../vocabulary/raw-state.js';
import { formatInput, parseInput } from './sdl-format.js';
import type { MappingSources, Sourced } from './types.js';

const INPUT = /[abh][\d.]+/;

/** The same sources, in which the lines that number a device in another way have its own numbers. */
export function renumbered(sources: MappingSources, ownGuid: string, renumberingFor: RenumberingFor): MappingSources {
  const renumber = <Each extends Sourced>(mapping: Each, isUsers: boolean): Each => {
    if (mapping.format !== 'sdl' || !isGuid(mapping.guid)) return mapping;
    const texts = mapping.bindings.map(({ input }) => formatInput(input));
    const moved = renumberingFor({ guid: mapping.guid, inputs: texts.map((text) => INPUT.exec(text)![0]), isUsers });
    if (!moved) return mapping;
    const bindings = mapping.bindings.map((binding, at) => ({
      ...binding,
      input: parseInput(texts[at]!.replace(INPUT, (input) => moved[input] ?? input))!,
    }));
    // A pad that now has a codec has another GUID too.
    return { ...mapping, bindings, guid: isUsers && !isOtherVersion(mapping.guid, ownGuid) ? ownGuid : mapping.guid };
  };
  return {
    user: sources.user.map((mappings) => mappings.map((mapping) => renumber(mapping, true))),
    hints: sources.hints,
    sdlLines: (device, isExact) => sources.sdlLines(device, isExact).map((line) => renumber(line, false)),
    esEntries: (device, reach) => sources.esEntries(device, reach),
  };
}

function isOtherVersion(guid: string, ownGuid: string): boolean {
  const [one, own] = [parseGuid(guid), parseGuid(ownGuid)];
  return one.driver === own.driver && one.version !== own.version;
}
