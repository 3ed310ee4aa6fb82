/** A pad whose codes mean nothing is most likely laid out as the known pads are that declare the same ones. */
import { valueOf } from './binding-table.js';
import { ignoresHat } from './contradiction.js';
import { resolveEs } from './es-resolve.js';
import type { Identified } from './identify.js';
import { isDpad, Merge } from './merge.js';
import { formatInput } from './sdl-format.js';
import type { EsMapping, MappingField } from './types.js';

type Fields = readonly MappingField[];

const keyOf = ({ control, half, input }: MappingField): string => `${control} ${half} ${formatInput(input)}`;
const isFace = ({ control }: MappingField): boolean => /^(south|east|west|north)$/.test(control);

/** What a layout votes for. The face buttons count only together, since a mix of two makers' orders is nobody's. */
function ballotOf(bindings: Fields): string[] {
  const face = bindings.filter(isFace).map(keyOf).sort().join();
  return bindings.map((it) => keyOf(it) + (isFace(it) ? face : ''));
}

/** A vote counts half for each button that the device has beyond the entry's last, and a quarter for each axis or hat. */
function weightOf(bindings: Fields, { state }: Identified): number {
  const beyond = (kind: keyof typeof state): number =>
    state[kind].length - 1 - Math.max(-1, ...bindings.map(({ input }) => (input.kind === kind ? input.index : -1)));
  return 0.5 ** (beyond('button') + 2 * (beyond('axis') + beyond('hat')));
}

/** The entry that the others agree with most, among those that fit the device at rest. The usual layout has half a vote. */
export function vote(device: Identified, entries: readonly EsMapping[], usual: Fields): Fields {
  const voters = entries
    .filter(({ inputs }) => inputs.every(({ type, code }) => type === 'hat' || device.codes![type].includes(code!)))
    .map((entry) => resolveEs(entry, device))
    .filter(({ lacking, faults }) => lacking.length + faults.length === 0)
    .filter(({ bindings }) => bindings.every((it) => Math.abs(valueOf(it, device.state)) < 0.3))
    .filter(({ bindings }) => !ignoresHat(bindings, device))
    .map(({ bindings }) => ({ bindings, weight: weightOf(bindings, device) }));
  const votes = new Map<string, number>();
  for (const { bindings, weight } of [{ bindings: usual, weight: 0.5 }, ...voters])
    for (const key of ballotOf(bindings)) votes.set(key, (votes.get(key) ?? 0) + weight);
  const support = (bindings: Fields): number => ballotOf(bindings).reduce((sum, key) => sum + votes.get(key)!, 0);
  const winner = voters.reduce((best, { bindings }) => (support(bindings) > support(best) ? bindings : best), usual);
  // Whether the first two axes are a stick or a d-pad is for the device to show.
  const isOnFirstAxes = (it: MappingField): boolean =>
    it.input.kind === 'axis' && (isDpad(it) || /^left[XY]/.test(it.control));
  return winner === usual
    ? usual
    : new Merge(winner.filter((it) => !isOnFirstAxes(it))).fill(usual, { mayShareAxes: true }).bindings;
}
