/** One file for each `deviceId`. docs/internals/formats.md describes it. */
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import type { ControlName } from '../../portable/core/device.js';
import { satisfying } from '../../portable/util/arguments.js';
import { between, integer, parse, versionOf } from '../../portable/util/schemas.js';
import { causeOf, printable } from '../../portable/util/text.js';
import { isAxisName } from '../../portable/vocabulary/controls.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { decodeText } from '../files/decode.js';
import { calibrationFolder, isMissingFile } from '../files/folders.js';
import { whileLocked, writeAtomically } from '../files/write.js';
import { exists } from '../system/permissions.js';
import { type AxisLayout, type Calibration, locate, type MeasuredAxis, mirrored } from './calibration.js';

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
const control = v.custom<ControlName>(
  (it) => isAxisName(it) || it === 'leftTrigger' || it === 'rightTrigger',
  'Expected an axis or a trigger',
);
const place = { control, isInverted: v.boolean() };
const [position, text] = [between(-1, 1), v.optional(v.string())];
const travel = { min: position, rest: position, max: position, noise: between(0, 1) };
const axis = v.pipe(
  v.object({ index: v.optional(integer(0)), numbering: text, ...travel, ...place, usual: v.optional(v.object(place)) }),
  v.check(
    ({ min, rest, max }) => min <= rest && rest <= max && min < max,
    ({ input }) => `${input.control} must have its rest between min and max`,
  ),
);
const Pads = v.array(v.object({ name: v.string(), systemName: text, link: text, portId: text, axes: v.array(axis) }));
const Version1 = v.object({ name: v.string(), controls: v.record(control, v.object(travel)) });

function padsOfVersion1(file: unknown): unknown {
  const { name, controls } = parse(Version1, file, 'file');
  return [{ name, axes: Object.entries(controls).map(([control, it]) => ({ ...it, control, isInverted: false })) }];
}

/** Throws if there is a file that cannot be read. */
function read(deviceId: string): SavedPad[] {
  const path = calibrationPath(deviceId);
  try {
    const file = JSON.parse(decodeText(readFileSync(path))) as { pads: unknown };
    return parse(Pads, versionOf(file, HEADER, 'calibration') === 1 ? padsOfVersion1(file) : file.pads, 'pads');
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

/** A pad's name depends on its driver and connection. So another name means another pad only where `link` is the same. */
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
