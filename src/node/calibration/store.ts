/** One file for each pad, so that two programs that save at once lose nothing of each other's. */
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { anInteger, anObject, aNumber, aString, fields, satisfying } from '../../portable/checks/arguments.js';
import { causeOf, printable, quote } from '../../portable/checks/text.js';
import { isAxisName } from '../../portable/vocabulary/controls.js';
import type { Warn } from '../../portable/vocabulary/warning.js';
import { decodeText } from '../files/decode.js';
import { calibrationFolder, isMissingFile } from '../files/folders.js';
import { writeAtomically } from '../files/write-atomically.js';
import { exists } from '../system/permissions.js';
import type { Calibration, Travel } from './calibration.js';

const HEADER = { format: 'gamepad-node calibration', version: 1 } as const;

export const calibrationPath = (deviceId: string): string => join(calibrationFolder(), `${deviceId}.json`);

const aDeviceId = satisfying<string>(
  "a pad's deviceId",
  (value) => typeof value === 'string' && /^[\w+-]+$/.test(value),
);
const aPosition = aNumber(-1, 1);
const travelFields = fields({ min: aPosition, rest: aPosition, max: aPosition, noise: aNumber(0, 1) });

function aTravel(value: unknown, name: string): Travel {
  if (!isAxisName(name) && !/^(left|right)Trigger$/.test(name)) throw new Error(`${quote(name)} is no axis or trigger`);
  const travel = travelFields(value, `controls.${name}`);
  const { min, rest, max } = travel;
  if (min > rest || rest > max || min === max)
    throw new Error(`controls.${name} must have its rest between min and max`);
  return travel;
}

/** Null if there is none. Throws if there is one that cannot be read. */
function read(deviceId: string): Calibration | null {
  const path = calibrationPath(deviceId);
  try {
    const { format, version, name, controls } = anObject(JSON.parse(decodeText(readFileSync(path))), 'the file');
    if (format !== HEADER.format) throw new Error('it is not a gamepad-node calibration');
    if (anInteger(1)(version, 'version') > HEADER.version)
      throw new Error(`it has format version ${version as number}, which needs a newer gamepad-node`);
    const travels = Object.entries(anObject(controls, 'controls')).map(([key, it]) => [key, aTravel(it, key)] as const);
    return { deviceId, name: aString(name, 'name'), controls: Object.fromEntries(travels) };
  } catch (error) {
    if (isMissingFile(error)) return null;
    throw new Error(`${printable(path)} cannot be used: ${causeOf(error)}`, { cause: error });
  }
}

function readOrWarn(deviceId: string, warn: Warn): Calibration | null {
  try {
    return read(deviceId);
  } catch (error) {
    warn('BAD_CALIBRATION', `${causeOf(error)}. Mend it, or delete it and calibrate the pad again.`);
    return null;
  }
}

/** That of the first id that has one. The ids are not worked out for a user who has never calibrated a pad. */
export function findCalibration(ids: () => readonly string[], warn: Warn): Calibration | null {
  for (const deviceId of exists(calibrationFolder()) ? ids() : []) {
    const calibration = readOrWarn(deviceId, warn);
    if (calibration) return calibration;
  }
  return null;
}

export function listCalibrations(warn: Warn): Calibration[] {
  const files = exists(calibrationFolder())
    ? readdirSync(calibrationFolder()).filter((file) => file.endsWith('.json'))
    : [];
  return files.sort().flatMap((file) => readOrWarn(file.slice(0, -'.json'.length), warn) ?? []);
}

/** Controls that were measured earlier, and not now, keep what they had. Returns the whole. */
export function saveCalibration({ deviceId, name, controls }: Calibration): Calibration {
  const whole = { deviceId, name, controls: { ...read(deviceId)?.controls, ...controls } };
  if (Object.keys(controls).length > 0)
    writeAtomically(calibrationPath(deviceId), `${JSON.stringify({ ...HEADER, ...whole }, null, 2)}\n`);
  return whole;
}

export function removeCalibration(deviceId: string): boolean {
  const path = calibrationPath(aDeviceId(deviceId, 'removeCalibration: deviceId'));
  const wasThere = existsSync(path);
  rmSync(path, { force: true });
  return wasThere;
}
