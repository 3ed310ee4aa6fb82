import type { Warn } from '../../portable/vocabulary/warning.js';
import { settingsPaths } from '../database/user-settings.js';
import { calibrationFolder, dataFolder } from '../files/folders.js';
import { hasPermissionModel, isDenied } from '../system/permissions.js';

/** Under Node's permission model: says what the manager goes without, since to the rest of it those files are just missing. */
export function warnOfDeniedPaths(warn: Warn): void {
  if (!hasPermissionModel()) return;
  const wanted = {
    pads: process.platform === 'linux' ? ['/dev/input', '/sys/class/input'] : [],
    "the user's mappings": settingsPaths(),
    calibrations: [calibrationFolder()],
    'a downloaded database': [dataFolder()],
  };
  const denied = Object.entries(wanted).flatMap(([what, paths]) =>
    paths.some(isDenied) ? `${what} (${paths.filter(isDenied).join(', ')})` : [],
  );
  if (denied.length > 0)
    warn(
      'NO_PERMISSION',
      `Node's permission model keeps these from being read: ${denied.join('; ')}. --allow-fs-read allows a path.`,
    );
}
