// The main script of Electron or of its stand-in. It runs the example that TEST_MAIN names, and ends once the page shows
// the bottom button held and the pad has rumbled. With TEST_SDL_PADS it makes that pad itself, with the module named there.
const { writeSync } = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { pathToFileURL } = require('node:url');
const { app } = require('electron');

const TIME_LIMIT = 60_000;
const { TEST_MAIN, TEST_SDL_PADS } = process.env;

function finish(status, text) {
  writeSync(1, `${text}\n`);
  app.exit(status);
}

async function watch({ webContents }) {
  const pad = TEST_SDL_PADS && (await import(pathToFileURL(TEST_SDL_PADS))).attachPad();
  const read = () => webContents.executeJavaScript("document.querySelector('#pads')?.textContent ?? ''");
  let text = '';
  for (const deadline = Date.now() + TIME_LIMIT; !text.includes('held: south'); await sleep(50)) {
    if (Date.now() > deadline) return finish(1, `The page shows: ${text}`);
    text = await read();
    if (text.includes('held:')) pad?.button(0, true);
  }
  // The page's answer to the press.
  await sleep(500);
  finish(pad?.commands.length === 0 ? 1 : 0, text);
}

app.on('browser-window-created', (_, window) => void watch(window).catch((error) => finish(1, error.stack)));
import(pathToFileURL(TEST_MAIN)).catch((error) => finish(1, error.stack));
