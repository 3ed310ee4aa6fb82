import { connectGamepads } from '../../entries/remote.js';
import type { GamepadManager } from '../manager/gamepad-manager.js';

/** Shows a server's pads in the manager, and says when the link comes and goes. */
export function connectAndReport(
  manager: GamepadManager,
  url: string,
  token: string | undefined,
  notify: (message: string) => void,
): void {
  let lastReason: string | null = null;
  connectGamepads(url, { manager, token })
    .on('linkup', () => {
      lastReason = null;
      notify('Connected to the server.');
    })
    .on('linkdown', ({ reason }) => {
      if (reason !== lastReason) notify(`No link: ${reason}. Trying again.`);
      lastReason = reason;
    });
}
