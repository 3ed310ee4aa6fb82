import { serveGamepads } from '../../remote/server.js';
import { complain, print } from '../output.js';
import { combineAll, type DriverOption, interrupted, openManager } from '../pads.js';

interface ServeFlags extends DriverOption {
  host?: string;
  port?: number;
  token?: string;
  origin?: string[];
  device?: string[];
  forces?: boolean;
  combine?: 'extras' | 'overlap';
}

export async function serve(flags: ServeFlags): Promise<void> {
  const { host, port, token, origin, device, forces, combine, ...source } = flags;
  const manager = openManager(source).pollEveryMillisecond();
  if (combine) combineAll(manager, combine === 'overlap', device);
  const server = await serveGamepads(manager, { host, port, token, origins: origin, devices: device, forces });
  const stopped = interrupted();
  server.on('join', ({ address }) => complain(`${address} joined`));
  server.on('leave', ({ address, reason }) => complain(`${address} left: ${reason}`));

  const url = server.url!;
  // In the environment, because every user of a machine can read a command's arguments.
  const secret = token === undefined ? server.token : 'TOKEN';
  const setting =
    process.platform === 'win32' ? `$env:GAMEPAD_NODE_TOKEN = "${secret}";` : `GAMEPAD_NODE_TOKEN=${secret}`;
  print(`Serving. Connect with: ${setting} gamepad-node --connect "${url}"`);
  if (!/\/\/(127\.|\[::1\])/.test(url))
    complain('the link is not encrypted: use a network that you trust, or an SSH tunnel');
  await stopped;
  await server.close();
  manager.close();
}
