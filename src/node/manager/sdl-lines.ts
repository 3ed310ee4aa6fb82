/** A pad's mapping as SDL 2 must be told it in another program, which has its own GUID and numbers for some pads. */
import { findCodecModel } from '../../portable/hid/protocols.js';
import { overlap } from '../../portable/mapping/merge.js';
import { formatInput, parseInput, parseSdlLine } from '../../portable/mapping/sdl-format.js';
import { LABELS_HINT, sdlPlatformName } from '../../portable/mapping/sdl-match.js';
import type { MappingField, RawInput } from '../../portable/mapping/types.js';
import { findModel, goesByLetters } from '../../portable/models.js';
import { Abs } from '../../portable/vocabulary/evdev-codes.js';
import { parseGuid, withoutCrc } from '../../portable/vocabulary/guid.js';
import { NINTENDO } from '../../portable/vocabulary/hardware.js';
import { Hat } from '../../portable/vocabulary/raw-state.js';
import { formatSdlLine } from '../database/sdl-file.js';
import type { DeviceIdentity, RawDevice } from '../devices/driver.js';
import { identifyModel } from '../devices/hid/codec-pad.js';
import type { MappedDevice } from './mapped-device.js';

/** SDL's own driver ends a Pro pad's GUID with what the pad says it is. */
const PRO_CONTROLLER = '03';

/** Without the checksum of a name where that is our guess at SDL's. A line that has none fits every name. */
function guidOf(identity: DeviceIdentity): string {
  const { guid, evdev, linuxGuid, builtInMapping } = identity;
  if (evdev || !(linuxGuid || /^(hidapi|xinput),/.test(builtInMapping ?? ''))) return guid;
  const isPro = findModel(identity)?.protocol === 'switchPro' && guid.endsWith('6800');
  return withoutCrc(isPro ? guid.slice(0, -2) + PRO_CONTROLLER : guid);
}

/** Null for an input that SDL does not have. */
function inputInSdl(input: RawInput, { identity, codes }: RawDevice): RawInput | null {
  const { evdev, guid, renumberingFor } = identity;
  if (evdev) {
    // A touchpad's click and some media keys come from other nodes. A trigger on a hat's code is a hat to SDL.
    if (input.kind === 'button') return input.index < evdev.keys.length ? input : null;
    const code = input.kind === 'axis' ? codes!.axis[input.index]! : Abs.X;
    const hat = codes!.hat.indexOf(code & ~1);
    return hat === -1 ? input : { kind: 'hat', index: hat, mask: code & 1 ? Hat.down : Hat.right };
  }
  const moves = Object.entries(renumberingFor?.({ guid: withoutCrc(guid), inputs: [], isUsers: false }) ?? {});
  return parseInput(formatInput(input).replace(/[abh][\d.]+/, (own) => moves.find(([, to]) => to === own)?.[0] ?? own));
}

/** By default SDL's own driver trades the numbers of a Nintendo pad's A and B, and of its X and Y. So each setting gets a line. */
function linesOf(identity: DeviceIdentity, name: string, bindings: readonly MappingField[]): string[] {
  const line = { guid: guidOf(identity), name, bindings, platform: sdlPlatformName(process.platform), condition: null };
  const { driver, vendorId } = parseGuid(identity.guid);
  if (bindings.length === 0) return [];
  if (driver !== 'h' || vendorId !== NINTENDO || goesByLetters(identity)) return [formatSdlLine(line)];
  const traded = bindings.map(({ input, ...binding }) => ({
    ...binding,
    input: input.kind === 'button' && input.index < 4 ? { ...input, index: input.index ^ 1 } : input,
  }));
  const condition = { hint: LABELS_HINT, negated: false, byDefault: true };
  return [
    formatSdlLine({ ...line, bindings: traded, condition }),
    formatSdlLine({ ...line, condition: { ...condition, negated: true } }),
  ];
}

/** Where it may open the hidraw node, SDL passes over the kernel's driver. Its own line is ours, but for labels and the user's changes. */
function linesForHidapi(mapped: MappedDevice): string[] {
  const { identity } = mapped.raw;
  const model = identity.kernelDriver ? findCodecModel(identity.evdev!) : undefined;
  if (!model || (model.family !== 'nintendo' && mapped.device.details.tier !== 'user')) return [];
  const inSdl = identifyModel(model, { ...identity, version: 0 });
  const [usual, theirs] = [mapped.usualBindings, parseSdlLine(inSdl.builtInMapping!).bindings];
  const bindings = mapped.bindings.flatMap((binding) => {
    const own = usual.find(({ input }) => overlap(input, binding.input));
    const input = theirs.find(({ control, half }) => control === own?.control && half === own.half)?.input;
    if (!input || binding.control.startsWith('extra')) return [];
    const [was, is] = [own!.input, binding.input];
    const areAxes = input.kind === 'axis' && was.kind === 'axis' && is.kind === 'axis';
    const inverted = areAxes && was.inverted !== is.inverted;
    return { ...binding, input: areAxes ? { ...input, half: is.half, inverted } : input };
  });
  const once = new Map(bindings.map((binding) => [JSON.stringify(binding), binding]));
  return linesOf(inSdl, identity.name, [...once.values()]);
}

/** SDL's format has no names for the numbered extra controls. */
export function linesForSdl(mapped: MappedDevice): string[] {
  const { raw } = mapped;
  // Of a button's two inputs, SDL_GameControllerGetButton reads the first: a hat, but on xpad's wireless pad the d-pad's keys.
  const prefersKeys = /360 Wireless/.test(findModel(raw.identity)?.name ?? '');
  const isSure = ({ control, input }: MappingField): number =>
    Number(prefersKeys && control.startsWith('dpad') && input.kind === 'button');
  const bindings = mapped.bindings
    .toSorted((a, b) => isSure(b) - isSure(a))
    .flatMap((binding) => {
      const input = binding.control.startsWith('extra') ? null : inputInSdl(binding.input, raw);
      return input ? { ...binding, input } : [];
    });
  return [...linesOf(raw.identity, raw.identity.name, bindings), ...linesForHidapi(mapped)];
}
