import { formatInput, parseInput } from '../../../../portable/mapping/sdl-format.js';
import type { Knowledge, Sourced } from '../../../../portable/mapping/types.js';
import { parseGuid } from '../../../../portable/vocabulary/guid.js';
import type { DeviceIdentity } from '../../driver.js';
import { sinceWinmm } from './numbering.js';

/** The user's lines that an earlier release saved for the device on Windows, with its GUID and numbers of today. */
export function withWinmmLines(knowledge: Knowledge, identity: DeviceIdentity): Knowledge {
  const { guid, vendorId, productId } = identity;
  const moved = sinceWinmm.get(identity);
  if (!moved) return knowledge;
  const renumber = (mapping: Sourced): Sourced => {
    if (mapping.format !== 'sdl') return mapping;
    const saved = parseGuid(mapping.guid);
    const isOfWinmm = saved.crc !== 0 && saved.version === 0 && saved.driver === '';
    if (!isOfWinmm || saved.vendorId !== vendorId || saved.productId !== productId) return mapping;
    const bindings = mapping.bindings.map((binding) => {
      const text = formatInput(binding.input).replace(/[abh][\d.]+/, (input) => moved[input] ?? input);
      return { ...binding, input: parseInput(text)! };
    });
    return { ...mapping, guid, bindings };
  };
  return {
    user: knowledge.user.map((mappings) => mappings.map(renumber)),
    hints: knowledge.hints,
    sdlLines: (device, isExact) => knowledge.sdlLines(device, isExact),
    esEntries: (device, reach) => knowledge.esEntries(device, reach),
  };
}
