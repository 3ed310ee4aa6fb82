import { join } from 'node:path';
import { app, BrowserWindow } from 'electron';
import { GamepadManager } from 'gamepad-node';
import { shareWithWindow } from 'gamepad-node/electron';

// The build puts the preload and the page beside this file, as an ES module or as CommonJS.
const folder = import.meta.dirname ?? __dirname;

void app.whenReady().then(async () => {
  const manager = new GamepadManager();
  app.on('will-quit', () => manager.close());

  const window = new BrowserWindow({
    webPreferences: { preload: join(folder, 'preload.cjs'), sandbox: true, backgroundThrottling: false },
  });
  shareWithWindow(manager, window);
  await window.loadFile(join(folder, 'index.html'));
});
