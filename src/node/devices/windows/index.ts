export { WindowsBackend } from './backend.js';
export { withWinmmLines } from './winmm/lines.js';
