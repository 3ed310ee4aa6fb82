// Managers that use the codecs where Linux would not.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { openManager, shipped } from './rig.js';

/** The installed copy, which has its own backend, is told that every pad has only hid-generic. */
export function openOnHidraw(t) {
  const { readdirSync } = fs;
  t.mock.method(fs, 'readdirSync', (path, options) =>
    readdirSync(path.endsWith('/drivers/hid-generic') ? '/sys/bus/hid/devices' : path, options),
  );
  return openManager(t, { driver: 'native' }, shipped());
}

/** As on macOS, with node-hid's Linux binary. */
export function openOnNodeHid(t, options) {
  createRequire(import.meta.url)('node-hid').devices();
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  try {
    return openManager(t, { driver: 'native', ...options });
  } finally {
    Object.defineProperty(process, 'platform', { value: 'linux' });
  }
}
