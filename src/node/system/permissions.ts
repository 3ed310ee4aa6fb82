/** Node's permission model, under which even asking whether a file exists can throw. */
import { existsSync } from 'node:fs';
import { tryTo } from '../../portable/util/debug.js';

/** A file that may not be read counts as missing. */
export const exists = (path: string): boolean => tryTo(`look for ${path}`, () => existsSync(path)) ?? false;

export const hasPermissionModel = (): boolean => (process as Partial<typeof process>).permission !== undefined;

export const isDenied = (path: string): boolean => hasPermissionModel() && !process.permission.has('fs.read', path);
