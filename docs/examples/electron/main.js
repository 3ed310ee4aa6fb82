import { createRequire } from 'node:module';
import { app, BrowserWindow } from 'electron';
import { GamepadManager } from 'gamepad-node';
import { shareWithWindow } from 'gamepad-node/electron';

const preload = createRequire(import.meta.url).resolve('gamepad-node/electron/preload');

void app.whenReady().then(async () => {
  const manager = new GamepadManager();
  app.on('will-quit', () => manager.close());

  const window = new BrowserWindow({
    webPreferences: { preload, sandbox: true, contextIsolation: true, backgroundThrottling: false },
  });
  shareWithWindow(manager, window);
  await window.loadFile('index.html');
});
