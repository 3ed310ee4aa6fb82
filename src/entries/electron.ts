import './global-types.js';

export { exposeGamepads } from '../portable/electron/expose.js';
export { shareWithWindow, type WindowShareOptions } from '../portable/electron/main.js';
export { receiveFromMain } from '../portable/electron/page.js';
