/** A wired Xbox 360 pad as USB sees it, with only the interface that carries input and rumble. */
import type { Device } from '../../../portable/core/device.js';
import { AXES, Button, isPressed, type StandardButtonName } from '../../../portable/vocabulary/controls.js';

export const INTERFACE_CLASS = [0xff, 0x5d, 0x01];
export const ENDPOINT = 1;

export const DEVICE_DESCRIPTOR = Buffer.of(
  18,
  1,
  0x00,
  0x02,
  0xff,
  0xff,
  0xff,
  8,
  0x5e,
  0x04,
  0x8e,
  0x02,
  0x14,
  0x01,
  1,
  2,
  3,
  1,
);

const CONFIGURATION = Buffer.of(
  ...[9, 2, 49, 0, 1, 1, 0, 0xa0, 250],
  ...[9, 4, 0, 0, 2, ...INTERFACE_CLASS, 0],
  // Microsoft's own descriptor, which gives the endpoints and the sizes of their reports.
  ...[17, 0x21, 0x00, 0x01, 0x01, 0x25, 0x80 | ENDPOINT, 20, 0, 0, 0, 0, 0x13, ENDPOINT, 8, 0, 0],
  ...[7, 5, 0x80 | ENDPOINT, 3, 32, 0, 4],
  ...[7, 5, ENDPOINT, 3, 32, 0, 8],
);

/** The first is the language: US English. */
const STRINGS = ['\u0409', 'gamepad-node', 'Controller', '0000001'];

/** By their bit in a report. */
const BUTTON_BITS = [
  ...['dpadUp', 'dpadDown', 'dpadLeft', 'dpadRight', 'start', 'select', 'leftStick', 'rightStick'],
  ...['leftShoulder', 'rightShoulder', 'home', null, 'south', 'east', 'west', 'north'],
] as (StandardButtonName | null)[];

const Standard = {
  GET_STATUS: 0,
  CLEAR_FEATURE: 1,
  SET_FEATURE: 3,
  SET_ADDRESS: 5,
  GET_DESCRIPTOR: 6,
  GET_CONFIGURATION: 8,
  SET_CONFIGURATION: 9,
  GET_INTERFACE: 10,
  SET_INTERFACE: 11,
};
const VENDOR_READ_OF_INTERFACE = 0xc1;

export function inputReport({ buttons, axes }: Device): Buffer {
  const report = Buffer.alloc(20);
  report[1] = report.length;
  const bits = BUTTON_BITS.reduce(
    (all, name, bit) => (name && isPressed(buttons[Button[name]]!) ? all | (1 << bit) : all),
    0,
  );
  report.writeUInt16LE(bits, 2);
  report.set(
    [Button.leftTrigger, Button.rightTrigger].map((index) => Math.round(buttons[index]! * 255)),
    4,
  );
  for (const index of AXES.keys()) {
    const value = Math.round(axes[index]! * (axes[index]! < 0 ? 32768 : 32767));
    // Up is positive here, and drivers turn it round by inverting the bits.
    report.writeInt16LE(index % 2 === 1 ? ~value : value, 6 + index * 2);
  }
  return report;
}

/** Null for a packet that is not about the motors. */
export function parseRumble(packet: Buffer): { strongMagnitude: number; weakMagnitude: number } | null {
  return packet.length >= 5 && packet[0] === 0
    ? { strongMagnitude: packet[3]! / 255, weakMagnitude: packet[4]! / 255 }
    : null;
}

function descriptor(kind: number, index: number): Buffer | null {
  if (kind === 1) return DEVICE_DESCRIPTOR;
  if (kind === 2) return CONFIGURATION;
  const text = kind === 3 ? STRINGS[index] : undefined;
  return text === undefined ? null : Buffer.concat([Buffer.of(2 + text.length * 2, 3), Buffer.from(text, 'utf16le')]);
}

/** The answer to a control request, or null to stall. */
export function answerControl([requestType = 0, request, low = 0, high = 0]: Buffer, device: Device): Buffer | null {
  // Drivers ask this way for the first state, and for which controls and motors there are.
  if (requestType === VENDOR_READ_OF_INTERFACE && request === 1)
    return high === 1 ? inputReport(device) : Buffer.of(0, 8, 0, 0xff, 0xff, 0, 0, 0);
  if (requestType & 0x60) return null;
  if (request === Standard.GET_DESCRIPTOR) return descriptor(high, low);
  if (request === Standard.GET_CONFIGURATION) return Buffer.of(1);
  // Zeros serve for a status and an interface's setting, and a write needs no answer.
  return Object.values(Standard).includes(request!) ? Buffer.alloc(request === Standard.GET_STATUS ? 2 : 1) : null;
}
