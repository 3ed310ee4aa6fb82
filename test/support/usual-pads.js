// The makers' own pads on their usual Linux drivers, from those drivers' sources. Model-labelled.
// `layout` has a key's code, `a2` for an axis (`a2-` if it is turned round), or `hat`.
import { range } from './profiles.js';

const MENU = { select: 314, start: 315, home: 316, leftStick: 317, rightStick: 318 };
const BODY = { south: 304, east: 305, leftShoulder: 310, rightShoulder: 311, ...MENU };
const STICKS = { leftX: 'a0', leftY: 'a1', rightX: 'a3', rightY: 'a4' };
const HAT = { dpadUp: 'hat', dpadDown: 'hat', dpadLeft: 'hat', dpadRight: 'hat' };
const DPAD = { dpadUp: 544, dpadDown: 545, dpadLeft: 546, dpadRight: 547 };
const GRIPS = { paddle1: 549, paddle2: 548, paddle3: 551, paddle4: 550 };
const TRIGGER_KEYS = { leftTrigger: 312, rightTrigger: 313 };

const XPAD = { ...BODY, ...STICKS, ...HAT, west: 307, north: 308, leftTrigger: 'a2', rightTrigger: 'a5' };
const ANDROID = { ...XPAD, rightX: 'a2', rightY: 'a5', leftTrigger: 'a10', rightTrigger: 'a9' };
const SONY = { ...XPAD, west: 308, north: 307 };
const SWITCH = { ...SONY, ...TRIGGER_KEYS };
const STEAM = { ...XPAD, ...DPAD, leftTrigger: 'a21', rightTrigger: 'a20' };

const pad = (label, name, [bus, vendor, product, version], layout, otherKeys = []) => ({
  label,
  name,
  ids: { bus, vendor, product, version },
  layout,
  otherKeys,
});

// prettier-ignore
export const USUAL_PADS = [
  pad('the first Xbox pad', 'Microsoft X-Box pad v2 (US)', [3, 0x045e, 0x0289, 0x0121], { ...XPAD, leftShoulder: 309, rightShoulder: 306, home: undefined }),
  pad('Xbox 360', 'Microsoft X-Box 360 pad', [3, 0x045e, 0x028e, 0x0114], XPAD),
  pad('Xbox 360, triggers as keys', 'Microsoft X-Box 360 pad', [3, 0x045e, 0x028e, 0x0114], { ...XPAD, ...TRIGGER_KEYS }),
  pad('Xbox 360 wireless', 'Xbox 360 Wireless Receiver', [3, 0x045e, 0x02a1, 0x0100], XPAD, range(704, 707)),
  pad('Xbox 360 wireless, Linux 6.17', 'Xbox 360 Wireless Receiver', [3, 0x045e, 0x02a1, 0x0100], XPAD, range(544, 547)),
  pad('Xbox Series', 'Microsoft Xbox Series S|X Controller', [3, 0x045e, 0x0b12, 0x0509], { ...XPAD, share: 167 }),
  pad('Elite 2', 'Microsoft X-Box One Elite 2 pad', [3, 0x045e, 0x0b00, 0x0511], { ...XPAD, paddle1: 708, paddle3: 709, paddle2: 710, paddle4: 711 }),
  pad('Elite 2, Linux 6.17', 'Microsoft X-Box One Elite 2 pad', [3, 0x045e, 0x0b00, 0x0511], { ...XPAD, ...GRIPS }),
  pad('Xbox Series on Bluetooth', 'Xbox Wireless Controller', [5, 0x045e, 0x0b13, 0x0515], { ...ANDROID, share: 167 }, range(304, 318)),
  pad('Xbox One S on Bluetooth', 'Xbox Wireless Controller', [5, 0x045e, 0x02fd, 0x0903], { ...ANDROID, select: 158, home: 172 }, range(304, 318)),
  pad('Xbox One S on Bluetooth, first firmware', 'Xbox Wireless Controller', [5, 0x045e, 0x02e0, 0x0903], { ...XPAD, west: 306, north: 307, leftShoulder: 308, rightShoulder: 309, select: 310, start: 311, leftStick: 312, rightStick: 313, home: 139 }),
  pad('DualShock 3', 'Sony PLAYSTATION(R)3 Controller', [3, 0x054c, 0x0268, 0x8111], { ...SONY, ...DPAD }, [312, 313]),
  pad('DualShock 4', 'Wireless Controller', [5, 0x054c, 0x09cc, 0x8100], SONY, [312, 313]),
  pad('DualSense', 'DualSense Wireless Controller', [5, 0x054c, 0x0ce6, 0x8100], SONY, [312, 313]),
  pad('Switch Pro', 'Nintendo Switch Pro Controller', [3, 0x057e, 0x2009, 0x8111], { ...SWITCH, share: 309 }),
  pad('two Joy-Cons', 'Nintendo Switch Combined Joy-Cons', [6, 0x057e, 0x2008, 0], { ...SWITCH, ...DPAD, share: 309 }),
  pad('left Joy-Con', 'Joy-Con (L)', [5, 0x057e, 0x2006, 0x8001], { south: 546, east: 545, west: 544, north: 547, leftShoulder: 311, rightShoulder: 313, select: 309, start: 314, leftStick: 317, leftX: 'a1', leftY: 'a0-' }, [310, 312]),
  pad('right Joy-Con', 'Joy-Con (R)', [5, 0x057e, 0x2007, 0x8001], { south: 305, east: 307, west: 304, north: 308, leftShoulder: 310, rightShoulder: 312, select: 316, start: 315, leftStick: 318, leftX: 'a4-', leftY: 'a3' }, [311, 313]),
  pad('right Joy-Con in the grip', 'Nintendo Switch Right Joy-Con (Grip)', [3, 0x057e, 0x200e, 0x8111], { south: 304, east: 305, west: 308, north: 307, rightShoulder: 311, rightTrigger: 313, start: 315, home: 316, rightStick: 318, rightX: 'a3', rightY: 'a4' }),
  pad('SNES pad for the Switch', 'SNES Controller', [5, 0x057e, 0x2017, 0x8001], { south: 304, east: 305, west: 308, north: 307, leftShoulder: 310, rightShoulder: 311, ...TRIGGER_KEYS, select: 314, start: 315, ...HAT }),
  pad('Wii U Pro', 'Nintendo Wii Remote Pro Controller', [5, 0x057e, 0x0330, 1], { ...SWITCH, ...DPAD }),
  pad('Wii Classic', 'Nintendo Wii Remote Classic Controller', [5, 0x057e, 0x0306, 0x0600], { south: 305, east: 304, west: 308, north: 307, leftShoulder: 310, rightShoulder: 311, ...TRIGGER_KEYS, select: 412, start: 407, home: 316, dpadUp: 103, dpadDown: 108, dpadLeft: 105, dpadRight: 106, leftX: 'a18', leftY: 'a19-', rightX: 'a20', rightY: 'a21-' }),
  pad('Steam Controller', 'Wireless Steam Controller', [3, 0x28de, 0x1142, 0x0111], { ...STEAM, paddle1: 337, paddle2: 336 }, [289, 290, 312, 313]),
  pad('Steam Deck', 'Steam Deck', [3, 0x28de, 0x1205, 0x0111], { ...STEAM, share: 294, paddle1: 705, paddle2: 704, paddle3: 707, paddle4: 706 }, [289, 290, 312, 313]),
  pad('Steam Deck, Linux 6.17', 'Steam Deck', [3, 0x28de, 0x1205, 0x0111], { ...STEAM, ...GRIPS, share: 294 }, [289, 290, 312, 313]),
  pad('Stadia', 'Google LLC Stadia Controller rev. A', [3, 0x18d1, 0x9400, 0x0111], ANDROID, [114, 115, 164, ...range(704, 707)]),
];
