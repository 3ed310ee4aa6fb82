// Managers that use the codecs where Linux would not.
import fs from 'node:fs';
import { root } from '../support/environment.js';
import { passForMacos } from './macos.cjs';
import { installedProject, openManager, shipped } from './rig.js';

/** The installed copy, which has its own backend, is told that every pad has only hid-generic. */
export function openOnHidraw(t) {
  const { readdirSync } = fs;
  t.mock.method(fs, 'readdirSync', (path, options) =>
    readdirSync(path.endsWith('/drivers/hid-generic') ? '/sys/bus/hid/devices' : path, options),
  );
  return openManager(t, { driver: 'native' }, shipped());
}

/** As on macOS, until the test ends. `createInput` takes only the checkout's own manager. */
export function openOnNodeHid(t, options, isInstalled = true) {
  if (process.platform !== 'darwin') t.after(passForMacos(isInstalled ? installedProject('shipped') : root));
  return openManager(t, { driver: 'native', ...options }, isInstalled ? shipped() : undefined);
}
