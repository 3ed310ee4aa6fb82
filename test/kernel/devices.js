// Devices as their Linux drivers present them, and where each control physically is.
// A button is a key code, or [axis code, value while pushed]. A stick is an axis code: low is left or up.

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
const axes = (codes, min, max, value) => codes.map((code) => ({ code, min, max, value }));

const HAT = axes([16, 17], -1, 1, 0);
const DPAD_ON_HAT = { dpadUp: [17, -1], dpadDown: [17, 1], dpadLeft: [16, -1], dpadRight: [16, 1] };
const dpadOnAxes = (min, max) => ({ dpadUp: [1, min], dpadDown: [1, max], dpadLeft: [0, min], dpadRight: [0, max] });
const STICKS = { leftX: 0, leftY: 1, rightX: 3, rightY: 4 };
const COMMON = {
  south: 304,
  east: 305,
  leftShoulder: 310,
  rightShoulder: 311,
  select: 314,
  start: 315,
  home: 316,
  leftStick: 317,
  rightStick: 318,
  ...DPAD_ON_HAT,
};

const xbox = (triggerMax) => ({
  keys: [304, 305, 307, 308, 310, 311, ...range(314, 318)],
  axes: [...axes([0, 1, 3, 4], -32768, 32767, 0), ...axes([2, 5], 0, triggerMax, 0), ...HAT],
  buttons: { ...COMMON, west: 307, north: 308, leftTrigger: [2, triggerMax], rightTrigger: [5, triggerMax] },
  sticks: STICKS,
});

const PLAYSTATION = {
  keys: [304, 305, 307, 308, ...range(310, 318)],
  axes: [...axes([0, 1, 3, 4], 0, 255, 128), ...axes([2, 5], 0, 255, 0), ...HAT],
  buttons: { ...COMMON, west: 308, north: 307, leftTrigger: [2, 255], rightTrigger: [5, 255] },
  sticks: STICKS,
};

/** The generic HID driver gives button n the code `first` + n. */
function plainHid(first) {
  const order = [
    'west',
    'south',
    'east',
    'north',
    'leftShoulder',
    'rightShoulder',
    'leftTrigger',
    'rightTrigger',
    'select',
    'start',
    'leftStick',
    'rightStick',
  ];
  return {
    keys: range(first, first + 11),
    axes: [...axes([0, 1, 2, 5], 0, 255, 128), ...HAT],
    buttons: { ...Object.fromEntries(order.map((name, at) => [name, first + at])), ...DPAD_ON_HAT },
    sticks: { leftX: 0, leftY: 1, rightX: 2, rightY: 5 },
  };
}

const usb = (name, vendorId, productId, version) => ({ name, bus: 3, vendorId, productId, version });
const unknown = (name, productId, source) => ({ ...usb(name, 0xf00d, productId, 0x0110), tier: 'generic', source });

export const XBOX_360 = {
  ...usb('Microsoft X-Box 360 pad', 0x045e, 0x028e, 0x0114),
  ...xbox(255),
  rumble: true,
  tier: 'sdl',
};
export const DUALSHOCK_4 = {
  ...usb('Sony Interactive Entertainment Wireless Controller', 0x054c, 0x09cc, 0x8111),
  ...PLAYSTATION,
  rumble: true,
  tier: 'sdl',
};

export const SWITCH_PRO = {
  ...usb('Nintendo Switch Pro Controller', 0x057e, 0x2009, 0x8111),
  keys: [304, 305, ...range(307, 318)],
  axes: [...axes([0, 1, 3, 4], -32767, 32767, 0), ...HAT],
  buttons: { ...COMMON, west: 308, north: 307, leftTrigger: 312, rightTrigger: 313, share: 309 },
  sticks: STICKS,
  rumble: true,
  tier: 'sdl',
};

export const PADS = [
  XBOX_360,
  {
    ...usb('Microsoft Xbox Series S|X Controller', 0x045e, 0x0b12, 0x0509),
    ...xbox(1023),
    keys: [167, ...xbox(1023).keys],
    buttons: { ...xbox(1023).buttons, share: 167 },
    rumble: true,
    tier: 'sdl',
  },
  SWITCH_PRO,
  DUALSHOCK_4,
  {
    // A SNES-style pad.
    ...usb('USB gamepad           ', 0x081f, 0xe401, 0x0110),
    keys: range(288, 297),
    axes: axes([0, 1], 0, 255, 127),
    buttons: {
      north: 288,
      east: 289,
      south: 290,
      west: 291,
      leftShoulder: 292,
      rightShoulder: 293,
      select: 296,
      start: 297,
      ...dpadOnAxes(0, 255),
    },
    tier: 'positional',
  },
  {
    // A handheld, whose line in SDL_GameControllerDB follows the printed labels.
    name: 'odroidgo2_joypad',
    bus: 0x19,
    vendorId: 1,
    productId: 1,
    version: 0x0101,
    keys: [304, 305, 307, 308, 310, 311, ...range(544, 547), ...range(704, 709)],
    axes: axes([0, 1], -900, 899, 0),
    buttons: {
      south: 304,
      east: 305,
      north: 307,
      west: 308,
      leftShoulder: 310,
      rightShoulder: 311,
      select: 704,
      start: 709,
      dpadUp: 544,
      dpadDown: 545,
      dpadLeft: 546,
      dpadRight: 547,
    },
    sticks: { leftX: 0, leftY: 1 },
    tier: 'positional',
  },
  {
    // An arcade stick on a Raspberry Pi's pins. SDL's own guess would swap north and west.
    name: 'GPIO Controller 1',
    bus: 0x15,
    vendorId: 1,
    productId: 1,
    version: 0x0100,
    keys: [304, 305, 307, 308, 310, 311, 314, 315, 316],
    axes: axes([0, 1], -1, 1, 0),
    buttons: {
      south: 304,
      east: 305,
      north: 307,
      west: 308,
      leftShoulder: 310,
      rightShoulder: 311,
      select: 314,
      start: 315,
      home: 316,
      ...dpadOnAxes(-1, 1),
    },
    tier: 'emulationstation',
  },
  { ...unknown('Unknown Xbox-like', 1, 'evdev codes'), ...xbox(255), rumble: true },
  { ...unknown('Unknown PlayStation-like', 2, 'evdev codes'), ...PLAYSTATION },
  { ...unknown('Unknown HID gamepad', 3, 'DirectInput style'), ...plainHid(304) },
  { ...unknown('Unknown HID joystick', 4, 'DirectInput style'), ...plainHid(288) },
  {
    ...unknown('Unknown HID pad with analog triggers', 5, 'similar pads'),
    ...plainHid(304),
    keys: range(304, 317),
    axes: [...plainHid(304).axes, ...axes([3, 4], 0, 255, 0)],
    buttons: { ...plainHid(304).buttons, leftTrigger: [3, 255], rightTrigger: [4, 255], home: 316, touchpad: 317 },
  },
  {
    ...unknown('Unknown Xbox-like joystick', 6, 'Xbox 360 style'),
    ...xbox(255),
    keys: range(288, 298),
    buttons: {
      ...xbox(255).buttons,
      south: 288,
      east: 289,
      west: 290,
      north: 291,
      leftShoulder: 292,
      rightShoulder: 293,
      select: 294,
      start: 295,
      home: 296,
      leftStick: 297,
      rightStick: 298,
    },
  },
];

export const NOT_PADS = [
  {
    ...usb('Office Keyboard System Control', 0xf00d, 0x10, 0x0111),
    keys: [116, 142, 143, 256],
    axes: [...axes(range(0, 8), 0, 255, 0), ...HAT],
  },
  {
    ...usb('ASRock LED Controller', 0x26ce, 0x01a2, 0x0110),
    keys: range(288, 295),
    axes: axes(range(0, 7), 0, 255, 0),
  },
  { ...usb('Gaming Rodent', 0xf00d, 0x11, 0x0111), keys: range(272, 276), axes: axes(range(0, 5), 0, 255, 0) },
  {
    ...usb('Wireless Controller Motion Sensors', 0x054c, 0x09cc, 0x8111),
    keys: [],
    axes: axes(range(0, 5), -32768, 32767, 0),
    properties: [6],
  },
];
