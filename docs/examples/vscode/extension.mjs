import { GamepadManager } from 'gamepad-node';
import { window } from 'vscode';

export function activate({ subscriptions }) {
  // Extensions share one global scope, so this one has a manager and no shim.
  const manager = new GamepadManager();
  manager.on('buttondown', ({ name }) => window.setStatusBarMessage(`Pressed ${name}`, 2000));
  manager.on('warning', ({ message }) => window.showWarningMessage(message));
  subscriptions.push({ dispose: () => manager.close() });
}
