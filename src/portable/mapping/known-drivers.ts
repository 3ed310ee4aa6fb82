/** What Linux's drivers mean by their codes. Each row that fits a device is laid over those before it. */
import type { Abs, Key } from '../vocabulary/evdev-codes.js';
import type { Family } from '../vocabulary/hardware.js';
import type { Target } from './types.js';

/** A key, or an axis, which `-` turns round. */
export type Code = keyof typeof Key | `${'' | '-'}ABS_${keyof typeof Abs}`;

/** A control takes the first of its codes that the device has. `-rightX` is one side of that axis. */
export type CodeLayout = Partial<Record<Target, readonly Code[]>>;

export interface Declared {
  /** Such as `045e:028e`. */
  readonly id: string;
  readonly name: string;
  readonly family: Family | null;
  readonly isCounted: boolean;
  readonly has: (...codes: Code[]) => boolean;
  /** Whether it has these axes, and they first stood at `position`. */
  readonly restsAt: (position: -1 | 0, ...codes: Code[]) => boolean;
}

/** How the ids start of the makers' own pads that are known so well that no line may move a control. */
export const WELL_KNOWN = ['045e:02', '045e:07', '045e:0b', '054c', '057e:20', '057e:0330', '28de', '18d1:9400'];

/** Makers whose pads get true codes from xpad alone, for where sysfs does not name the driver. */
const XPAD_MAKERS = /^(045e|046d|0738|0e6f|0f0d|12ab|1532|15e4|1689|1bad|20d6|24c6|2dc8):/;

const NO_DPAD: CodeLayout = { dpadUp: [], dpadDown: [], dpadLeft: [], dpadRight: [] };
// prettier-ignore
export const ARROW_DPAD: CodeLayout = {
  dpadUp: ['ARROW_UP'], dpadDown: ['ARROW_DOWN'], dpadLeft: ['ARROW_LEFT'], dpadRight: ['ARROW_RIGHT'],
};
const NO_TRIGGERS: CodeLayout = { leftTrigger: [], rightTrigger: [] };
const isSwitch = ({ id }: Declared): boolean => id.startsWith('057e:20');

function hasXboxLetters({ has, id, family }: Declared): boolean {
  if (family === 'xbox' || XPAD_MAKERS.test(id) || id.startsWith('28de') || has('ABS_GAS')) return true;
  return !(has('TL2') || has('DPAD_UP') || /^(054c|057e)/.test(id));
}

function hasStickOnZ({ has, restsAt }: Declared): boolean {
  if (has('ABS_RX') || !has('ABS_Z')) return false;
  return has('ABS_GAS') || has('TL2') || has('THUMBR') || restsAt(0, 'ABS_Z', 'ABS_RZ');
}

// prettier-ignore
export const KNOWN_DRIVERS: readonly (readonly [fits: (device: Declared) => boolean, layout: CodeLayout])[] = [
  // The kernel's gamepad specification. Pads made for Android and the Wii's have media keys for their menu buttons,
  // hid-steam has its triggers on a hat's codes, and xpad before Linux 6.17 has some d-pads on HAPPY1 to HAPPY4.
  [() => true, {
    south: ['SOUTH'], east: ['EAST'], west: ['WEST'], north: ['NORTH'],
    leftShoulder: ['TL'], rightShoulder: ['TR'], leftStick: ['THUMBL'], rightStick: ['THUMBR'],
    leftTrigger: ['ABS_BRAKE', 'ABS_HAT2Y', 'ABS_Z', 'TL2'],
    rightTrigger: ['ABS_GAS', 'ABS_HAT2X', 'ABS_RZ', 'TR2'],
    select: ['SELECT', 'BACK', 'PREVIOUS'], start: ['START', 'MENU', 'NEXT'], home: ['MODE', 'HOMEPAGE'],
    dpadUp: ['DPAD_UP'], dpadDown: ['DPAD_DOWN'], dpadLeft: ['DPAD_LEFT'], dpadRight: ['DPAD_RIGHT'],
    share: ['RECORD'], paddle1: ['GRIPR'], paddle2: ['GRIPL'], paddle3: ['GRIPR2'], paddle4: ['GRIPL2'],
    leftX: ['ABS_X'], leftY: ['ABS_Y'], rightX: ['ABS_RX'], rightY: ['ABS_RY'],
  }],
  [({ has, family }) => has('SOUTH', 'HAPPY1', 'HAPPY4') && !has('DPAD_UP') && (family === 'xbox' || !has('ABS_HAT0X')), {
    dpadLeft: ['HAPPY1'], dpadRight: ['HAPPY2'], dpadUp: ['HAPPY3'], dpadDown: ['HAPPY4'],
  }],
  // The drivers that keep to that order have keys for the triggers too. Any other takes the codes from left to right.
  [({ has }) => has('ABS_HAT2X', 'ABS_HAT2Y') && !has('TL2'), {
    leftTrigger: ['ABS_HAT2X'], rightTrigger: ['ABS_HAT2Y'],
  }],
  // Xbox, Android and Steam pads send X, their west button, under the code that the kernel calls north.
  [hasXboxLetters, { west: ['NORTH'], north: ['WEST'] }],
  // Android's pads have the right stick on Z and RZ, and so has any other on which those rest in the middle.
  [hasStickOnZ, {
    rightX: ['ABS_Z'], rightY: ['ABS_RZ'], leftTrigger: ['ABS_BRAKE', 'TL2'], rightTrigger: ['ABS_GAS', 'TR2'],
  }],
  // As a PlayStation pad declares them, whatever driver has named its buttons.
  [({ restsAt }) => restsAt(0, 'ABS_Z', 'ABS_RZ') && restsAt(-1, 'ABS_RX', 'ABS_RY'), {
    rightX: ['ABS_Z'], rightY: ['ABS_RZ'], leftTrigger: ['ABS_RX'], rightTrigger: ['ABS_RY'],
  }],
  // With no other start button, one of them has it on the home page key.
  [({ has }) => has('MODE', 'HOMEPAGE') && !has('START') && !has('MENU'), { start: ['HOMEPAGE'] }],
  // In Android mode 8BitDo's pads send each button by its letter, and all but the Xbox-style ones have Nintendo's.
  [({ id, name, isCounted }) => isCounted && /^2dc8|8bitdo/i.test(id + name) && !/ultimate|xbox/i.test(name), {
    south: ['EAST'], east: ['SOUTH'], west: ['WEST'], north: ['NORTH'],
  }],
  // xpad before Linux 6.17, xone and xpadneo give an Elite's paddles four codes in a row. xpadneo has Share on F12.
  [({ family }) => family === 'xbox', {
    paddle1: ['GRIPR', 'HAPPY5', 'HAPPY37'], paddle3: ['GRIPR2', 'HAPPY6', 'HAPPY38'],
    paddle2: ['GRIPL', 'HAPPY7', 'HAPPY39'], paddle4: ['GRIPL2', 'HAPPY8', 'HAPPY40'],
    share: ['RECORD', 'F12'],
  }],
  // The first Xbox pad has a white and a black button in place of shoulders.
  [({ family, has }) => family === 'xbox' && !has('TL'), { leftShoulder: ['Z'], rightShoulder: ['C'] }],
  // Before their Bluetooth LE firmware, Xbox pads declare SELECT and MODE but send media keys.
  [({ id, isCounted }) => isCounted && /^045e:(02|0b0)/.test(id), {
    select: ['BACK', 'SELECT'], home: ['HOMEPAGE', 'MODE'],
  }],
  // xone's guitars have frets from green to orange. Their axes are a slider, a whammy bar and tilt.
  [({ has }) => has('HAPPY1', 'HAPPY10') && !has('SOUTH') && !has('EAST'), {
    south: ['HAPPY1'], east: ['HAPPY2'], north: ['HAPPY3'], west: ['HAPPY4'], leftShoulder: ['HAPPY5'],
    ...NO_TRIGGERS, leftX: [], leftY: [],
  }],
  // hid-steam before Linux 6.17. BASE is the Deck's quick access button.
  [({ id }) => id.startsWith('28de'), {
    paddle1: ['GRIPR', 'GEAR_UP', 'HAPPY2'], paddle2: ['GRIPL', 'GEAR_DOWN', 'HAPPY1'],
    paddle3: ['GRIPR2', 'HAPPY4'], paddle4: ['GRIPL2', 'HAPPY3'], share: ['BASE'],
  }],
  // hid-nintendo has Capture on Z.
  [isSwitch, { share: ['Z'] }],
  // A Joy-Con that has its rail's buttons is out of the grip, and so is held sideways.
  [(device) => isSwitch(device) && device.has('DPAD_UP', 'TR') && !device.has('SOUTH'), {
    south: ['DPAD_LEFT'], east: ['DPAD_DOWN'], west: ['DPAD_UP'], north: ['DPAD_RIGHT'],
    leftShoulder: ['TR'], rightShoulder: ['TR2'], select: ['Z'], start: ['SELECT'], share: [],
    ...NO_DPAD, ...NO_TRIGGERS, leftX: ['ABS_Y'], leftY: ['-ABS_X'],
  }],
  [(device) => isSwitch(device) && device.has('ABS_RX', 'TL') && !device.has('ABS_X'), {
    south: ['EAST'], east: ['NORTH'], west: ['SOUTH'], north: ['WEST'], select: ['MODE'], home: [],
    rightShoulder: ['TL2'], leftStick: ['THUMBR'], rightStick: [], ...NO_TRIGGERS,
    leftX: ['-ABS_RY'], leftY: ['ABS_RX'], rightX: [], rightY: [],
  }],
  // The N64 pad's C buttons are its right stick. Only its id tells them from the buttons whose codes they borrow.
  [({ id }) => id === '057e:2019', {
    '-rightY': ['FORWARD', 'SELECT'], '+rightY': ['MOUSE_BACK', 'NORTH'],
    '-rightX': ['LEFT', 'WEST'], '+rightX': ['RIGHT', 'C'], select: [], west: [], north: [],
  }],
  // The Genesis pad's C is on WEST, and Mode on its shoulder. On Bluetooth it has the SNES pad's id.
  [({ id, has }) => /^057e:201[7e]/.test(id) && !has('TL'), { rightShoulder: ['WEST'], rightTrigger: ['SELECT'], west: [], select: [] }],
  // A Wii Remote is held sideways, with its d-pad on the left.
  [({ has }) => has('NEXT', 'PREVIOUS', 'BTN_1', 'BTN_2'), {
    south: ['BTN_1'], east: ['BTN_2'], west: ['SOUTH'], north: ['EAST'],
    dpadUp: ['ARROW_RIGHT'], dpadDown: ['ARROW_LEFT'], dpadLeft: ['ARROW_UP'], dpadRight: ['ARROW_DOWN'],
  }],
  // hid-wiimote's Classic Controller goes by its letters, and has arrow keys, and sticks that count upward on hats' codes.
  [({ has }) => has('NEXT', 'PREVIOUS', 'TL2'), {
    south: ['EAST'], east: ['SOUTH'], leftTrigger: ['TL2'], rightTrigger: ['TR2'], ...ARROW_DPAD,
    leftX: ['ABS_HAT1X'], leftY: ['-ABS_HAT1Y'], rightX: ['ABS_HAT2X'], rightY: ['-ABS_HAT2Y'],
  }],
];
