import type { Found, Host } from '../../backend.js';
import { unlessIgnored } from '../../environment.js';
import { identifySlot, STATE_SIZE, type XInput, type XInputDevice } from './device.js';

const SLOTS = [0, 1, 2, 3];
const ERROR_SUCCESS = 0;

/** Lists XInput's four pads. An empty slot can take milliseconds to answer, so after the start another thread asks. */
export function listSlots(xinput: XInput, host: Host): void {
  const deviceIn = (slot: number): XInputDevice | null => host.deviceOf(slot) as XInputDevice | null;
  const list = (statuses: readonly (number | null)[]): void => {
    const present = new Map<number, () => Found | null>();
    for (const slot of SLOTS) {
      const found = statuses[slot] === ERROR_SUCCESS ? identifySlot(xinput, slot, host.warn) : null;
      if (found || deviceIn(slot)) present.set(slot, () => unlessIgnored(found));
      deviceIn(slot)?.readBattery();
    }
    host.list('xinput', present);
  };
  const askLater = async (): Promise<void> => {
    const statuses: (number | null)[] = [];
    for (const slot of SLOTS)
      statuses.push(deviceIn(slot) ? null : await xinput.getState.later(slot, new Uint8Array(STATE_SIZE)));
    list(statuses);
  };
  if (host.isStarting) list(SLOTS.map((slot) => xinput.getState(slot, new Uint8Array(STATE_SIZE))));
  else void askLater();
}
