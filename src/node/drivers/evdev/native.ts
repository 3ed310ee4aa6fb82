import type { Driver, DriverClient } from '../driver.js';
import { isIgnoredByEnvironment } from '../known-pads.js';
import { shareBackend } from '../share.js';
import { EvdevBackend, type Identify } from './backend.js';
import { identifyNode } from './identity.js';

export function openEvdevDriver(client: DriverClient): Driver {
  const identify: Identify = (node) => (isIgnoredByEnvironment(node) ? null : identifyNode(node));
  const backend = shareBackend(EvdevBackend, client, (clients) => new EvdevBackend(clients, identify, true).start());
  return { name: 'native', library: null, ...backend };
}
