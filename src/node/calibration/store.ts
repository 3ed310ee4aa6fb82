/** One file for each `deviceId`. docs/internals/formats.md describes it. */
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  aBoolean,
  anInteger,
  anObject,
  aNumber,
  aString,
  type Check,
  fields,
  listOf,
  optional,
  satisfying,
} from '../../portable/checks/arguments.js';
import { causeOf, printable } from '../../portable/checks/text.js';
import type { ControlName } from '../../portable/core/device.js';
import { isAxisName } from '../../portable/vocabulary/controls.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { decodeText } from '../files/decode.js';
import { calibrationFolder, isMissingFile } from '../files/folders.js';
import { whileLocked } from '../files/lock.js';
import { writeAtomically } from '../files/write-atomically.js';
import { exists } from '../system/permissions.js';
import { type AxisLayout, locate, type MeasuredAxis } from './axes.js';
import { type Calibration, mirrored } from './calibration.js';

const HEADER = { format: 'gamepad-node calibration', version: 2 } as const;

/** What tells apart the pads that share a `deviceId`. */
export interface PadIdentity {
  readonly name: string;
  /** The name that the system gave it, which compares only where `link` is the same. Format version 1 has neither. */
  readonly systemName?: string;
  /** How it was read and connected, such as `evdev usb`. */
  readonly link?: string;
  /** Of a pad with a serial number: the `deviceId` that it has beside a clone, in the port where it was measured. */
  readonly portId?: string;
}

export interface SavedPad extends PadIdentity {
  readonly axes: readonly MeasuredAxis[];
}

export const calibrationPath = (deviceId: string): string => join(calibrationFolder(), `${deviceId}.json`);

const aDeviceId = satisfying<string>(
  "a pad's deviceId",
  (value) => typeof value === 'string' && /^[\w+-]+$/.test(value),
);
const aPosition = aNumber(-1, 1);
const PLACE = {
  control: satisfying<ControlName>(
    'an axis or a trigger',
    (it) => isAxisName(it) || it === 'leftTrigger' || it === 'rightTrigger',
  ),
  isInverted: aBoolean,
};
const axisFields = fields({
  ...{ index: optional(anInteger(0)), numbering: optional(aString) },
  ...{ min: aPosition, rest: aPosition, max: aPosition, noise: aNumber(0, 1) },
  ...{ ...PLACE, usual: optional(fields(PLACE)) },
});

const anAxis: Check<MeasuredAxis> = (value, subject) => {
  const axis = axisFields(value, subject);
  const { min, rest, max } = axis;
  if (min > rest || rest > max || min === max)
    throw new Error(`${axis.control} must have its rest between min and max`);
  return axis;
};

const text = optional(aString);
const padList = listOf(fields({ name: aString, systemName: text, link: text, portId: text, axes: listOf(anAxis) }));

function padsOfVersion1({ name, controls }: Record<string, unknown>): unknown {
  const axes = Object.entries(anObject(controls, 'controls'));
  return [{ name, axes: axes.map(([control, it]) => ({ ...anObject(it, control), control, isInverted: false })) }];
}

/** Throws if there is a file that cannot be read. */
function read(deviceId: string): SavedPad[] {
  const path = calibrationPath(deviceId);
  try {
    const file = anObject(JSON.parse(decodeText(readFileSync(path))), 'the file');
    if (file.format !== HEADER.format) throw new Error('it is not a gamepad-node calibration');
    const version = anInteger(1)(file.version, 'version');
    if (version > HEADER.version) throw new Error(`it has format version ${version}, which needs a newer gamepad-node`);
    return padList(version === 1 ? padsOfVersion1(file) : file.pads, 'pads');
  } catch (error) {
    if (isMissingFile(error)) return [];
    throw new Error(`${printable(path)} cannot be used: ${causeOf(error)}`, { cause: error });
  }
}

function readOrWarn(deviceId: string, warn: Warn): SavedPad[] {
  try {
    return read(deviceId);
  } catch (error) {
    warn('BAD_CALIBRATION', `${causeOf(error)}. Mend it, or delete it and calibrate the pad again.`);
    return [];
  }
}

/** One pad has other names on other drivers and links, so only there can a name that differs be the same pad's. */
function pick(saved: readonly SavedPad[], pad: PadIdentity): SavedPad | undefined {
  return saved.find(({ systemName }) => systemName === pad.systemName) ?? saved.find(({ link }) => link !== pad.link);
}

function summarize(deviceId: string, { name, axes }: Pick<SavedPad, 'name' | 'axes'>): Calibration {
  return { deviceId, name, controls: Object.fromEntries(axes.map((it) => [it.control, mirrored(it, it.isInverted)])) };
}

/** Most users never calibrate a pad, and their pads' ids then need not be worked out. */
export const hasCalibrations = (): boolean => exists(calibrationFolder());

export function findCalibration(deviceId: string, pad: PadIdentity, warn: Warn): SavedPad | undefined {
  return pick(readOrWarn(deviceId, warn), pad);
}

export function listCalibrations(warn: Warn): Calibration[] {
  const files = hasCalibrations() ? readdirSync(calibrationFolder()).filter((file) => file.endsWith('.json')) : [];
  const ids = files.sort().map((file) => file.slice(0, -'.json'.length));
  return ids.flatMap((deviceId) => readOrWarn(deviceId, warn).map((pad) => summarize(deviceId, pad)));
}

/** Axes that were measured earlier, and not now, keep what they had, unless it `startsAfresh`. Returns the whole. */
export function saveCalibration(
  deviceId: string,
  pad: PadIdentity,
  measured: readonly MeasuredAxis[],
  layout: AxisLayout,
  startsAfresh: boolean,
): Calibration {
  if (measured.length === 0) return summarize(deviceId, pick(read(deviceId), pad) ?? { ...pad, axes: [] });
  const path = calibrationPath(deviceId);
  return whileLocked(path, () => {
    const saved = read(deviceId);
    const earlier = pick(saved, pad);
    const isKept = (axis: MeasuredAxis): boolean =>
      !measured.some(({ index }) => index === locate(axis, layout)?.index);
    const whole = { ...pad, axes: [...(startsAfresh ? [] : (earlier?.axes.filter(isKept) ?? [])), ...measured] };
    const pads = [...saved.filter((other) => other !== earlier), whole];
    writeAtomically(path, `${JSON.stringify({ ...HEADER, deviceId, pads }, null, 2)}\n`);
    return summarize(deviceId, whole);
  });
}

export function removeCalibration(deviceId: string): boolean {
  const path = calibrationPath(aDeviceId(deviceId, 'removeCalibration: deviceId'));
  const wasThere = existsSync(path);
  rmSync(path, { force: true });
  return wasThere;
}
