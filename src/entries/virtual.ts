import type { VirtualGamepad as VirtualPad } from '../portable/virtual/virtual-gamepad.js';

export { type Recording, recordGamepads, type RecordOptions } from '../node/recording/record.js';
export { replayGamepads, type ReplayOptions, type ReplayResult } from '../node/recording/replay.js';
export { createSystemGamepad, type SystemGamepad, type SystemGamepadOptions } from '../node/virtual/system-gamepad.js';
export type VirtualGamepad = VirtualPad;
export {
  createVirtualGamepad,
  type VirtualGamepadEvents,
  type VirtualGamepadOptions,
} from '../portable/virtual/virtual-gamepad.js';
export { createUsbGamepad, type UsbGamepad, type UsbGamepadOptions } from '../node/virtual/usb/usb-gamepad.js';
