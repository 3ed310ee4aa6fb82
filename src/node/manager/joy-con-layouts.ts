/** Which control of an upright pair each of a Joy-Con's is, whoever reads it. */
import { describedLineOf, findCodecModel } from '../../portable/hid/protocols.js';
import { bindCodes } from '../../portable/mapping/identify.js';
import type { CodeLayout } from '../../portable/mapping/known-drivers.js';
import { parseSdlLine, splitTarget } from '../../portable/mapping/sdl-format.js';
import type { Half, MappingField, Target } from '../../portable/mapping/types.js';
import { findModel, type ModelIds } from '../../portable/models.js';
import { Key } from '../../portable/vocabulary/evdev-codes.js';
import type { Side } from '../../portable/vocabulary/forces.js';
import { OWN_DRIVER } from '../../portable/vocabulary/guid.js';
import type { RawDevice } from '../devices/driver.js';

export interface Upright {
  readonly side: Side;
  readonly bindings: readonly MappingField[];
  /** Whether its motion is that of a sideways pad. */
  readonly isSideways: boolean;
}

/** hid-nintendo reports each half upright, with the buttons on its rail under the other half's codes. */
// prettier-ignore
const BY_CODE: Record<Side, CodeLayout> = {
  left: {
    dpadUp: ['DPAD_UP'], dpadDown: ['DPAD_DOWN'], dpadLeft: ['DPAD_LEFT'], dpadRight: ['DPAD_RIGHT'],
    leftShoulder: ['TL'], leftTrigger: ['TL2'], select: ['SELECT'], share: ['Z'], leftStick: ['THUMBL'],
    paddle2: ['TR'], paddle4: ['TR2'], leftX: ['ABS_X'], leftY: ['ABS_Y'],
  },
  right: {
    south: ['SOUTH'], east: ['EAST'], west: ['WEST'], north: ['NORTH'],
    rightShoulder: ['TR'], rightTrigger: ['TR2'], start: ['START'], home: ['MODE'], rightStick: ['THUMBR'],
    paddle3: ['TL'], paddle1: ['TL2'], rightX: ['ABS_RX'], rightY: ['ABS_RY'],
  },
};

/** From each control of a sideways Joy-Con to the pair's. `-` turns an axis round. */
// prettier-ignore
const TURNED: Record<Side, Partial<Record<string, Target>>> = {
  left: {
    south: 'dpadLeft', east: 'dpadDown', west: 'dpadUp', north: 'dpadRight', start: 'select', select: 'share', home: 'share',
    leftShoulder: 'paddle2', rightShoulder: 'paddle4', paddle2: 'leftShoulder', paddle4: 'leftTrigger',
    leftStick: 'leftStick', leftX: 'leftY', leftY: '-leftX',
  },
  right: {
    south: 'east', east: 'north', west: 'south', north: 'west', start: 'start', select: 'home', home: 'home',
    leftShoulder: 'paddle3', rightShoulder: 'paddle1', paddle1: 'rightShoulder', paddle3: 'rightTrigger',
    leftStick: 'rightStick', leftX: '-rightY', leftY: 'rightX',
  },
};

function turn({ control, half, input }: MappingField, side: Side): MappingField | [] {
  const target = TURNED[side][control];
  if (!target) return [];
  const { control: upright, half: sign } = splitTarget(target);
  if (sign === 0 || input.kind !== 'axis') return { control: upright, half: (sign ? -half : half) as Half, input };
  return { control: upright, half, input: { ...input, inverted: !input.inverted } };
}

/** Which one is in the grip shows only once it is open. */
export function mayBeJoyCon(identity: ModelIds): boolean {
  const model = findModel(identity);
  return model?.side !== undefined || model?.protocol === 'grip';
}

/** Null for one that has none of a Joy-Con's controls. */
export function uprightOf({ identity, codes }: RawDevice): Upright | null {
  const model = findModel(identity)!;
  if (codes && (identity.evdev?.version ?? 0) & OWN_DRIVER) {
    const side = codes.button.includes(Key.DPAD_UP) ? 'left' : codes.button.includes(Key.THUMBR) ? 'right' : null;
    return side && { side, bindings: bindCodes(BY_CODE[side], codes), isSideways: !model.isAdapter };
  }
  const { side } = model;
  const line = side && (codes ? describedLineOf(findCodecModel(identity)!) : identity.builtInMapping);
  if (!side || !line) return null;
  const { bindings } = parseSdlLine(line, { lenient: true });
  // In the grip, or under one of SDL's hints, it is upright already.
  const isSideways = ['south', 'leftX'].every((wanted) => bindings.some(({ control }) => control === wanted));
  return { side, bindings: isSideways ? bindings.flatMap((it) => turn(it, side)) : bindings, isSideways };
}
