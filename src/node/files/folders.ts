import { homedir } from 'node:os';
import { join } from 'node:path';

function userFolder(xdgVariable: string, xdgDefault: string, windowsVariable: string): string {
  const chosen = process.env[xdgVariable] || (process.platform === 'win32' && process.env[windowsVariable]);
  const underHome = process.platform === 'darwin' ? 'Library/Application Support' : xdgDefault;
  return join(chosen || join(homedir(), underHome), 'gamepad-node');
}

export function configFolder(): string {
  return userFolder('XDG_CONFIG_HOME', '.config', 'APPDATA');
}

export function calibrationFolder(): string {
  return join(configFolder(), 'calibrations');
}

export function dataFolder(): string {
  return userFolder('XDG_DATA_HOME', '.local/share', 'LOCALAPPDATA');
}

export function isMissingFile(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
}
