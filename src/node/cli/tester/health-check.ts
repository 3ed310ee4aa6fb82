import type { Pad } from '../../../portable/core/pad.js';
import { hubOf } from '../../../portable/globals/installation.js';
import type { GamepadManager } from '../../manager/gamepad-manager.js';
import { print, printJson } from '../output.js';
import { PadHealth } from './pad-health.js';
import { inWords, verdictOn } from './verdict.js';

/** Watches every pad from now on, and prints a verdict as the process exits, unless nobody touched it and nothing is wrong. */
export function checkHealth(manager: GamepadManager, { json, isRemote }: { json: boolean; isRemote: boolean }): void {
  const hub = hubOf(manager, 'manager');
  const byId = new Map<string, PadHealth>();
  const healthOf = ({ deviceId }: Pad): PadHealth => {
    if (!byId.has(deviceId)) byId.set(deviceId, new PadHealth(!isRemote));
    return byId.get(deviceId)!;
  };
  for (const pad of hub.pads) healthOf(pad).connected(pad);
  hub.watch({
    demand: 'nothing',
    keepsAlive: false,
    connected: (pad) => healthOf(pad).connected(pad),
    detailsChanged: (pad) => healthOf(pad).describe(pad),
    reported: (pad, report) => healthOf(pad).reported(pad, report),
    disconnected: (pad) => healthOf(pad).disconnected(),
  });
  process.on('exit', () => {
    for (const [deviceId, health] of byId) {
      const verdict = verdictOn(deviceId, health);
      if (health.tried.size + verdict.findings.length === 0) continue;
      if (json) printJson({ type: 'verdict', ...verdict });
      else print(...inWords(verdict));
    }
  });
}
