/** The only table of pads' ids. A pad that speaks a protocol we know needs nothing but a row. */
import { usbId } from './util/text.js';
import type { Family } from './vocabulary/hardware.js';
import type { Labels } from './vocabulary/labels.js';

/** Each has a codec in hid/protocols.ts. */
export type Protocol = 'dualSense' | 'dualShock4' | 'switchPro' | 'xboxBluetooth' | 'xbox360' | 'xboxGip';

export interface Model {
  readonly ids: readonly string[];
  /** As SDL 2.32 names it. */
  readonly name: string;
  /** Where a kernel driver has the pad, SDL shows that driver's name for it instead. */
  readonly keepsSystemName?: boolean;
  readonly family: Family;
  readonly protocol?: Protocol;
  /** For a pad that speaks no HID: the protocol that Apple's driver passes on from its cable. */
  readonly protocolOnMacos?: Protocol;
  /** Its protocol has motors, and it has none. */
  readonly lacksMotors?: boolean;
  /** It stays plugged in while no pad is connected to it. */
  readonly isAdapter?: boolean;
  /** SDL's names for the buttons that its codec has beyond the standard ones, in their order. */
  readonly extras?: readonly string[];
  /** What is printed on it, where that is unlike the rest of its family. */
  readonly labels?: Labels;
}

/** In milliseconds. An Xbox pad on Bluetooth drops its link if it is told to rumble much more often. */
const XBOX_RUMBLE_GAP = 50;

const XBOX = { family: 'xbox' } as const;
const XBOX_360 = { ...XBOX, labels: { select: 'Back', start: 'Start' } } as const;
const XBOX_BLUETOOTH = { ...XBOX, protocol: 'xboxBluetooth' } as const;
const XBOX_GIP = { ...XBOX, protocolOnMacos: 'xboxGip' } as const;
const PADDLES = ['paddle1', 'paddle3', 'paddle2', 'paddle4'];
const DUALSHOCK_4 = { family: 'playstation', protocol: 'dualShock4', extras: ['touchpad'] } as const;
const SONY = { family: 'playstation', keepsSystemName: true } as const;
const DUALSENSE = { ...SONY, protocol: 'dualSense', labels: { select: 'Create' } } as const;
const NINTENDO = { family: 'nintendo', keepsSystemName: true } as const;

// prettier-ignore
export const MODELS: readonly Model[] = [
  { ids: ['045e:028e', '045e:028f'], name: 'Xbox 360 Controller', ...XBOX_360, protocolOnMacos: 'xbox360' },
  { ids: ['045e:0291', '045e:02a1', '045e:0719'], name: 'Xbox 360 Wireless Controller', ...XBOX_360 },
  { ids: ['045e:02d1', '045e:02dd'], name: 'Xbox One Controller', ...XBOX_GIP },
  { ids: ['045e:02ea'], name: 'Xbox One S Controller', ...XBOX_GIP },
  { ids: ['045e:02e0', '045e:02fd', '045e:0b20'], name: 'Xbox One S Controller', ...XBOX_BLUETOOTH },
  { ids: ['045e:02e3'], name: 'Xbox One Elite Controller', ...XBOX_GIP },
  { ids: ['045e:0b00'], name: 'Xbox One Elite 2 Controller', ...XBOX_GIP, extras: PADDLES },
  { ids: ['045e:0b05', '045e:0b22'], name: 'Xbox One Elite 2 Controller', ...XBOX_BLUETOOTH, extras: PADDLES },
  { ids: ['045e:0b0c', '045e:0b21'], name: 'Xbox Adaptive Controller', ...XBOX_BLUETOOTH, lacksMotors: true },
  { ids: ['045e:0b12'], name: 'Xbox Series X Controller', ...XBOX_GIP, extras: ['misc1'] },
  { ids: ['045e:0b13'], name: 'Xbox Series X Controller', ...XBOX_BLUETOOTH, extras: ['misc1'] },
  { ids: ['054c:0268'], name: 'PS3 Controller', ...SONY, labels: { select: 'Select', start: 'Start' } },
  { ids: ['054c:05c4', '054c:09cc'], name: 'PS4 Controller', ...DUALSHOCK_4 },
  { ids: ['054c:0ba0'], name: 'PS4 Controller', ...DUALSHOCK_4, isAdapter: true },
  { ids: ['054c:0ce6'], name: 'DualSense Wireless Controller', ...DUALSENSE, extras: ['touchpad', 'misc1'] },
  { ids: ['054c:0df2'], name: 'DualSense Edge Wireless Controller', ...DUALSENSE,
    extras: ['touchpad', 'misc1', 'paddle4', 'paddle3', 'paddle2', 'paddle1'] },
  { ids: ['057e:2008', '057e:200e'], name: 'Nintendo Switch Joy-Con (L/R)', ...NINTENDO },
  { ids: ['057e:2009'], name: 'Nintendo Switch Pro Controller', ...NINTENDO, protocol: 'switchPro', extras: ['misc1'] },
];

export function findModel(device: { readonly vendorId: number; readonly productId: number }): Model | undefined {
  const id = usbId(device);
  return MODELS.find(({ ids }) => ids.includes(id));
}

/** For `Motors.gap`. */
export const rumbleGapOf = (device: Parameters<typeof findModel>[0]): number =>
  findModel(device)?.protocol === 'xboxBluetooth' ? XBOX_RUMBLE_GAP : 0;
