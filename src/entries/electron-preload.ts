/** A whole preload in one file, since a sandboxed one can load nothing but `electron`. */
import { exposeGamepads, type PreloadElectron } from '../portable/electron/expose.js';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- a sandboxed preload cannot be a module
exposeGamepads(require('electron') as PreloadElectron);
