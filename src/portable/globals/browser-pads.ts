/** A browser's own pads, for actions and hooks where no manager is installed. A tap between two polls is lost there. */

import { Device, NO_VALUE, STANDARD_DETAILS } from '../core/device.js';
import { Hub } from '../core/hub.js';
import type { Cause } from '../core/report.js';
import { AXES, STANDARD_BUTTONS } from '../vocabulary/controls.js';
import { type Family, MICROSOFT, NINTENDO, SONY } from '../vocabulary/hardware.js';
import type { Gamepad } from '../web/gamepad.js';
import { installedHub } from './installation.js';

const POLL_INTERVAL = 16;

const FAMILY_OF: Partial<Record<number, Family>> = {
  [SONY]: 'playstation',
  [NINTENDO]: 'nintendo',
  [MICROSOFT]: 'xbox',
};
const NO_PADS: readonly null[] = [];

const scope = globalThis as { readonly navigator?: { getGamepads?(): readonly (Gamepad | null)[] } };
const devices: (Device | undefined)[] = [];
let hub: Hub | undefined;
let timer: ReturnType<typeof setInterval> | undefined;

export const hasNativeApi = (): boolean => scope.navigator?.getGamepads !== undefined;

/** A browser tells a pad's ids only in its `id`: Chromium as "Vendor: 054c Product: 0ce6", and Firefox as "054c-0ce6-". */
function deviceFor(
  { id, mapping, buttons, axes, vibrationActuator = null, hapticActuators = [] }: Gamepad,
  slot: number,
): Device {
  const [, vendor = '0', product = '0'] = /(?:Vendor: |^)([\da-f]{1,4})(?: Product: |-)([\da-f]{1,4})/.exec(id) ?? [];
  const [vendorId, productId] = [parseInt(vendor, 16), parseInt(product, 16)];
  const details = {
    ...STANDARD_DETAILS,
    ...{ name: id, vendorId, productId, source: 'the browser', reason: 'The browser has mapped it.' },
    family: FAMILY_OF[vendorId] ?? (/xbox|xinput/i.test(id) ? 'xbox' : null),
    extraButtons: buttons.slice(STANDARD_BUTTONS.length).map((_, at) => `extra${at + 1}` as const),
    extraAxes: axes.slice(AXES.length).map((_, at) => `extraAxis${at + 1}` as const),
  };
  const identity = { id, mapping, vibrationActuator, hapticActuators };
  // It tells identical pads apart by their slot alone.
  const device = new Device(details, { identity, slot, ids: () => [`${slot} ${id}`] });
  device.axes.fill(NO_VALUE);
  return device;
}

function copy({ buttons, axes }: Gamepad, device: Device, cause: Cause): void {
  for (let at = 0; at < device.buttons.length; at++) device.setButton(at, buttons[at]?.value ?? 0);
  // A browser shows 0 for an axis that has not moved yet.
  for (let at = 0; at < device.axes.length; at++)
    if (axes[at] || !Number.isNaN(device.axes[at])) device.setAxis(at, axes[at] ?? 0);
  device.commit(cause);
}

function poll(): void {
  const gamepads = scope.navigator?.getGamepads?.() ?? NO_PADS;
  for (let slot = 0; slot < Math.max(gamepads.length, devices.length); slot++) {
    const [gamepad, known] = [gamepads[slot], devices[slot]];
    if (gamepad && known?.details.name === gamepad.id) {
      copy(gamepad, known, 'input');
      continue;
    }
    known?.unplug();
    const device = (devices[slot] = gamepad ? deviceFor(gamepad, slot) : undefined);
    if (!device) continue;
    copy(gamepad!, device, 'connect');
    hub!.attach(device);
  }
}

/** The installed manager's hub, or else one that is fed by the runtime's own `navigator.getGamepads`. */
export function currentHub(): Hub {
  return (
    installedHub() ??
    (hub ??= new Hub({
      poll,
      schedule(demand) {
        if (demand !== 'nothing' && hasNativeApi()) return void (timer ??= setInterval(hub!.update, POLL_INTERVAL));
        clearInterval(timer);
        timer = undefined;
      },
    }))
  );
}
