// An Xbox pad on Bluetooth. The count of its buttons' bytes tells its firmware.
import { describeOpaque, INPUT, OUTPUT } from './descriptors.js';

export function xbox({ productId, descriptor, length = 17 }) {
  const state = { sticks: [32768, 32768, 32768, 32768], triggers: [0, 0], hat: 0, buttons: Array(length - 14).fill(0) };
  const reports = [
    [1, length, INPUT],
    [2, 2, INPUT],
    [4, 2, INPUT],
    [3, 9, OUTPUT],
  ];
  return {
    name: 'Xbox Wireless Controller',
    bus: 5,
    ids: [0x045e, productId, 0x0903],
    descriptor: descriptor ? Buffer.from(descriptor, 'hex') : describeOpaque(reports),
    state,
    report() {
      // `once` is any other report.
      const { once, sticks, triggers, hat, buttons } = state;
      state.once = null;
      return Buffer.from(once ?? [1, ...Buffer.from(Uint16Array.of(...sticks, ...triggers).buffer), hat, ...buttons]);
    },
    feature: () => undefined,
    output([id, mask, left, right, strong, weak, steps, , repeats]) {
      const note = {
        ...(mask & 0x03 && { motors: [strong, weak] }),
        ...(mask & 0x0c && { triggerMotors: [left, right] }),
        time: steps * 10 * (repeats + 1),
      };
      return id === 3 ? { note } : {};
    },
  };
}
