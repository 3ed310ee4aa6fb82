import { matchesAny } from '../../../portable/vocabulary/device-filter.js';
import type { Gamepad } from '../../../portable/web/gamepad.js';
import { BUS_ID } from '../../virtual/usb/protocol.js';
import { createUsbGamepad, DEFAULT_USB_PORT } from '../../virtual/usb/usb-gamepad.js';
import { complain, print } from '../output.js';
import { combineAll, connectAndReport, createDescriber, type DriverOption, interrupted, openManager } from '../pads.js';
import { mirrorPad } from '../twin.js';

interface UsbFlags extends DriverOption {
  host?: string;
  port?: number;
  connect?: string;
  token?: string;
  device?: string[];
  combine?: boolean;
}

/** The USB pad stays attached, at rest, while there is no pad behind it. */
export async function usb({
  host = '127.0.0.1',
  port,
  connect,
  token,
  device,
  combine,
  ...source
}: UsbFlags): Promise<void> {
  const twin = await createUsbGamepad({ host, port });
  const manager = openManager(connect === undefined ? source : { driver: 'none' }).pollEveryMillisecond();
  const describe = createDescriber(manager);
  // A USB pad has only the standard controls.
  if (combine) combineAll(manager, true, device);
  const pads: Gamepad[] = [];
  let stop = (): void => {};
  const followFirst = (): void => {
    stop();
    if (pads[0]) stop = mirrorPad(manager, pads[0], twin);
    complain(pads[0] ? `exporting ${describe(pads[0]).name}` : 'waiting for a pad');
  };
  manager.on('gamepadconnected', ({ gamepad }) => {
    if ((!device || matchesAny(device, describe(gamepad))) && pads.push(gamepad) === 1) followFirst();
  });
  manager.on('gamepaddisconnected', ({ gamepad }) => {
    const at = pads.indexOf(gamepad);
    if (at !== -1) pads.splice(at, 1);
    if (at === 0) followFirst();
  });
  if (connect !== undefined) connectAndReport(manager, connect, token, complain);

  const stopped = interrupted();
  const portFlag = twin.port === DEFAULT_USB_PORT ? '' : ` --tcp-port ${twin.port}`;
  const address = ['0.0.0.0', '::'].includes(host) ? 'ADDRESS' : host;
  print(`Serving. Attach with: usbip${portFlag} attach --remote ${address} --busid ${BUS_ID}`);
  if (!/^(127\.|::1$|localhost$)/.test(host))
    complain('USB/IP has no authentication: anybody who reaches this port can attach the pad');
  await stopped;
  manager.close();
  // A link to a server would go on trying.
  process.exit();
}
