/** The only table of pads' ids. A pad that speaks a protocol we know needs nothing but a row. */
import { usbId } from './util/text.js';
import type { Side } from './vocabulary/forces.js';
import type { Family } from './vocabulary/hardware.js';
import type { Labels } from './vocabulary/labels.js';

/** Each has a codec in hid/protocols.ts. */
export type Protocol =
  | ('dualSense' | 'dualShock4' | 'dualShock3' | 'xboxBluetooth' | 'xbox360' | 'xboxGip')
  | ('switchPro' | 'leftJoyCon' | 'rightJoyCon' | 'grip' | 'leftInGrip' | 'rightInGrip')
  | ('nes' | 'snes' | 'n64' | 'genesis');

export interface Model {
  readonly ids: readonly string[];
  /** Where another model has the same ids: what the system calls this one. The first row that fits counts. */
  readonly names?: RegExp;
  /** What a Switch pad answers when it is asked what it is. That counts more than its name. */
  readonly switchType?: number;
  /** The id in SDL's GUID for it, where that is not its own. */
  readonly sdlId?: string;
  /** As SDL 2.32 names it. */
  readonly name: string;
  /** Where a kernel driver has the pad, SDL shows that driver's name for it instead. */
  readonly keepsSystemName?: boolean;
  readonly family: Family | null;
  readonly protocol?: Protocol;
  /** For a pad that speaks no HID: the protocol that Apple's driver passes on from its cable. */
  readonly protocolOnMacos?: Protocol;
  /** Its protocol has motors, and it has none. */
  readonly lacksMotors?: boolean;
  /** It stays plugged in while no pad is connected to it. */
  readonly isAdapter?: boolean;
  /** SDL's names for the buttons that its codec has beyond the standard ones, in their order. */
  readonly extras?: readonly string[];
  /** Its mapping in SDL's notation, where it lacks standard controls or has others in their place. */
  readonly fields?: string;
  /** Of a Joy-Con. */
  readonly side?: Side;
  /** We have no codec for it, and only this series of SDL brings it to life. */
  readonly needsSdl?: 2 | 3;
  /** Linux has a driver for it. */
  readonly worksOnLinux?: boolean;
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
const NO_FAMILY = { family: null, keepsSystemName: true } as const;

const DPAD = 'dpup:b11,dpdown:b12,dpleft:b13,dpright:b14';
const FACE = 'a:b0,b:b1,x:b2,y:b3';
const SHOULDERS_AND_START = 'leftshoulder:b9,rightshoulder:b10,start:b6';

const JOY_CON = { ...NINTENDO, extras: ['misc1', 'paddle1', 'paddle2', 'paddle3', 'paddle4'] } as const;
const SIDEWAYS = `${FACE},${SHOULDERS_AND_START},back:b5,leftstick:b7,leftx:a0,lefty:a1`;
const RAIL = { leftShoulder: 'SL', rightShoulder: 'SR' };
const IN_GRIP = { ...JOY_CON, ids: ['057e:200e'], isAdapter: true } as const;

/** The Switch Online pads whose buttons stand in a row have A at the bottom, as in SDL and Linux. */
const A_AND_B = { south: 'A', east: 'B', select: 'Select', start: 'Start' };
const NES = {
  ...NINTENDO,
  ids: ['057e:2006', '057e:2007'],
  protocol: 'nes',
  labels: A_AND_B,
  fields: `a:b0,b:b1,back:b4,${SHOULDERS_AND_START},${DPAD}`,
} as const;

export const JOY_CON_PAIR: Model = {
  ids: ['057e:2008'],
  name: 'Nintendo Switch Joy-Con (L/R)',
  ...JOY_CON,
};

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
  { ids: ['054c:0268'], name: 'PS3 Controller', ...SONY, protocol: 'dualShock3',
    labels: { select: 'Select', start: 'Start' } },
  { ids: ['054c:05c4', '054c:09cc'], name: 'PS4 Controller', ...DUALSHOCK_4 },
  { ids: ['054c:0ba0'], name: 'PS4 Controller', ...DUALSHOCK_4, isAdapter: true },
  { ids: ['054c:0ce6'], name: 'DualSense Wireless Controller', ...DUALSENSE, extras: ['touchpad', 'misc1'] },
  { ids: ['054c:0df2'], name: 'DualSense Edge Wireless Controller', ...DUALSENSE,
    extras: ['touchpad', 'misc1', 'paddle4', 'paddle3', 'paddle2', 'paddle1'] },
  { ids: ['057e:2009'], name: 'Nintendo Switch Pro Controller', ...NINTENDO, protocol: 'switchPro', extras: ['misc1'] },
  // PowerA's and Hori's wireless pads.
  { ids: ['0000:0000'], names: /Lic Pro Controller$|^(Nintendo )?Wireless Gamepad$|^Nintendo Switch Pro Controller$/,
    switchType: 6, sdlId: '057e:2009', name: 'Nintendo Switch Pro Controller', ...NINTENDO, protocol: 'switchPro',
    extras: ['misc1'], lacksMotors: true },
  { names: /HVC Controller \(1/, switchType: 7, name: 'Nintendo HVC Controller (1)', ...NES },
  { names: /HVC Controller/, switchType: 8, name: 'Nintendo HVC Controller (2)', ...NES },
  { names: /NES Controller \(L/, switchType: 9, name: 'Nintendo NES Controller (L)', ...NES },
  { names: /NES Controller/, switchType: 10, name: 'Nintendo NES Controller (R)', ...NES },
  { ids: ['057e:2006'], switchType: 1, name: 'Nintendo Switch Joy-Con (L)', ...JOY_CON, protocol: 'leftJoyCon', side: 'left',
    fields: `${SIDEWAYS},paddle2:b17,paddle4:b19`,
    labels: { ...RAIL, south: 'Down', east: 'Right', west: 'Left', north: 'Up', start: '-', select: 'Capture', home: 'Capture' } },
  { ids: ['057e:2007'], switchType: 2, name: 'Nintendo Switch Joy-Con (R)', ...JOY_CON, protocol: 'rightJoyCon', side: 'right',
    fields: `${SIDEWAYS},paddle1:b16,paddle3:b18`,
    labels: { ...RAIL, south: 'A', east: 'X', west: 'B', north: 'Y', select: 'Home' } },
  JOY_CON_PAIR,
  // The charging grip is two devices, and only its answer tells which Joy-Con is in each.
  { names: /Left Joy-Con/, switchType: 1, name: 'Nintendo Switch Left Joy-Con (Grip)', ...IN_GRIP, protocol: 'leftInGrip', side: 'left',
    fields: `${DPAD},back:b4,leftstick:b7,leftshoulder:b9,lefttrigger:a4,leftx:a0,lefty:a1,misc1:b15` },
  { names: /Right Joy-Con/, switchType: 2, name: 'Nintendo Switch Right Joy-Con (Grip)', ...IN_GRIP, protocol: 'rightInGrip', side: 'right',
    fields: `${FACE},guide:b5,start:b6,rightstick:b8,rightshoulder:b10,righttrigger:a5,rightx:a2,righty:a3` },
  { switchType: 0, name: 'Nintendo Switch Joy-Con Charging Grip', ...IN_GRIP, protocol: 'grip' },
  // On Bluetooth the Genesis pad has the SNES pad's id.
  ...[{ ids: ['057e:201e'] }, { ids: ['057e:2017'], names: /MD\/Gen|Genesis/i, sdlId: '057e:201e' }].map((known): Model => ({
    ...known, switchType: 13, name: 'Nintendo SEGA Genesis Controller', ...NINTENDO, protocol: 'genesis', extras: ['misc1'],
    fields: `${FACE},${SHOULDERS_AND_START},${DPAD},guide:b5,righttrigger:a5,misc1:b15`,
    labels: { ...A_AND_B, west: 'X', north: 'Y', leftShoulder: 'Z', rightShoulder: 'C', rightTrigger: 'Mode' },
  })),
  { ids: ['057e:2017'], switchType: 11, name: 'Nintendo SNES Controller', ...NINTENDO, protocol: 'snes',
    fields: `${FACE},${SHOULDERS_AND_START},${DPAD},back:b4,lefttrigger:a4,righttrigger:a5`,
    labels: { select: 'Select', start: 'Start' } },
  // Its C buttons are its right stick.
  { ids: ['057e:2019'], switchType: 12, name: 'Nintendo N64 Controller', ...NINTENDO, protocol: 'n64', extras: ['misc1'],
    fields: `a:b0,b:b1,${SHOULDERS_AND_START},${DPAD},guide:b5,lefttrigger:a4,righttrigger:b7,leftx:a0,lefty:a1,` +
      '-rightx:b2,+rightx:b4,-righty:b3,+righty:+a5,misc1:b15',
    labels: { ...A_AND_B, leftTrigger: 'Z' } },

  { ids: ['057e:2066', '057e:2067'], name: 'Nintendo Switch 2 Joy-Con', ...NINTENDO, needsSdl: 3 },
  { ids: ['057e:2069'], name: 'Nintendo Switch 2 Pro Controller', ...NINTENDO, needsSdl: 3 },
  { ids: ['057e:2073'], name: 'Nintendo Switch 2 GameCube Controller', ...NO_FAMILY, needsSdl: 3 },
  { ids: ['057e:0337'], name: 'Nintendo GameCube Adapter', ...NO_FAMILY, needsSdl: 3, isAdapter: true },
  { ids: ['28de:1205'], name: 'Steam Deck', ...NO_FAMILY, needsSdl: 2, worksOnLinux: true },
  // SDL 2 speaks to the first Steam Controller only over Bluetooth.
  { ids: ['28de:1105', '28de:1106'], name: 'Steam Controller', ...NO_FAMILY, needsSdl: 2, worksOnLinux: true },
  { ids: ['28de:1102'], name: 'Steam Controller', ...NO_FAMILY, needsSdl: 3, worksOnLinux: true },
  { ids: ['28de:1142'], name: 'Steam Controller Receiver', ...NO_FAMILY, needsSdl: 3, worksOnLinux: true, isAdapter: true },
  { ids: ['28de:1302', '28de:1303'], name: 'Steam Controller (2026)', ...NO_FAMILY, needsSdl: 3 },
  { ids: ['28de:1304', '28de:1305'], name: 'Steam Controller Puck', ...NO_FAMILY, needsSdl: 3, isAdapter: true },
];

export interface ModelIds {
  readonly vendorId: number;
  readonly productId: number;
  readonly name?: string;
  readonly switchType?: number;
}

export function modelsWithIds(device: ModelIds): Model[] {
  const id = usbId(device);
  return MODELS.filter(({ ids }) => ids.includes(id));
}

export function findModel(device: ModelIds): Model | undefined {
  const [models, { switchType }] = [modelsWithIds(device), device];
  return switchType === undefined
    ? models.find(({ names }) => names?.test(device.name ?? '') ?? true)
    : models.find((model) => model.switchType === switchType);
}

/** For `Motors.gap`. */
export const rumbleGapOf = (device: ModelIds): number =>
  findModel(device)?.protocol === 'xboxBluetooth' ? XBOX_RUMBLE_GAP : 0;

/** Whether it is one of Nintendo's pads whose buttons stand in a row, so that A is its `south`. */
export const goesByLetters = (device: ModelIds): boolean =>
  /^(nes|n64|genesis)$/.test(findModel(device)?.protocol ?? '');
