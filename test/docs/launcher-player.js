// Preloaded into the launcher: an SDL pad, which each letter on standard input works.
import { attachPad, RAW } from '../support/sdl-pads.js';

const BUTTONS = { a: RAW.south, d: RAW.dpadDown, s: RAW.select, t: RAW.start };
const pad = attachPad({ name: 'Pad,a:b9\n' });
process.stdin.unref().on('data', (letters) => {
  for (const letter of String(letters)) {
    pad.button(BUTTONS[letter.toLowerCase()], letter < 'a');
    pad.report();
  }
});
