import { clearInterval, setInterval } from 'node:timers';
import { debugFailure } from '../../../portable/checks/debug.js';
import { findModel } from '../../../portable/hid/models.js';
import type { Battery } from '../../../portable/vocabulary/battery.js';
import { Bus } from '../../../portable/vocabulary/evdev-codes.js';
import type { HidrawNode } from '../../linux/hidraw.js';
import type { Refused } from '../rumble-refusal.js';
import { HidrawLink } from './hidraw.js';
import { READ_SIZE } from './link.js';
import { HidOutputs } from './outputs.js';

const BATTERY_INTERVAL = 2000;

export interface Aside {
  readonly outputs: HidOutputs;
  close(isGone: boolean): void;
}

/** A second way to a pad that a kernel driver has. Null if it does not open. */
export function openAside(node: HidrawNode, refused: Refused, onBattery?: (battery: Battery) => void): Aside | null {
  let link: HidrawLink;
  try {
    link = new HidrawLink(node.path);
  } catch (error) {
    debugFailure(`open ${node.path}`, error);
    return null;
  }
  const options = { ...node, isBluetooth: node.bus === Bus.BLUETOOTH, isAside: true, now: () => performance.now() };
  const codec = new (findModel(node)!.Codec)(options);
  const outputs = new HidOutputs(codec, link, refused);
  const report = new Uint8Array(READ_SIZE);
  const readBattery = (): void => {
    for (let length; (length = link.read(report)) > 0;) codec.decode(report, length);
    if (codec.state.battery.level) onBattery!(codec.state.battery);
  };
  const timer = onBattery && setInterval(readBattery, BATTERY_INTERVAL).unref();
  return {
    outputs,
    close(isGone) {
      clearInterval(timer);
      outputs.close(isGone);
      link.close();
    },
  };
}
