import { Abs, Bus, type EvdevInfo, isPadKey, Key, Property } from './evdev-codes.js';

export type EvdevClass = 'controller' | 'motion sensor' | 'touchpad' | 'mouse' | 'keyboard' | 'other';

/** Some pads have a few media keys. A keyboard's media node has dozens. */
const KEYBOARD_KEYS = 16;

const FIRST_BUTTON = 0x100;
const REL_X = 0;

/** Programs that make a device often give no bus. */
const PLUGGED_IN: readonly number[] = [0, Bus.USB, Bus.BLUETOOTH, Bus.VIRTUAL, Bus.GAMEPORT];

export function hasStick({ axes }: EvdevInfo): boolean {
  return axes.includes(Abs.X) && axes.includes(Abs.Y);
}

/** Pedals and handbrakes have axes and nothing else. So have the accelerometers of laptops and of the Wii Remote. */
function classOfKeyless({ axes, bus, name, relativeAxes }: EvdevInfo): EvdevClass {
  if (relativeAxes.length > 0 || !axes.some((code) => code <= Abs.BRAKE)) return 'other';
  // A handheld's stick is built in too, and says that it is one.
  const isBuiltIn = !PLUGGED_IN.includes(bus) && !/joy|stick|pad|pedal/i.test(name);
  const isSensor = isBuiltIn || /accel(erometer|\b)|gyro|motion|sensor|\bIMU\b/i.test(name);
  return isSensor ? 'motion sensor' : 'controller';
}

/** What a device is, by the capabilities that it declares. udev's tag says "joystick" of far too much. */
export function classifyEvdev(device: EvdevInfo): EvdevClass {
  const { keys, axes, relativeAxes, properties } = device;
  const has = (...codes: number[]): boolean => codes.every((code) => keys.includes(code));
  if (properties.includes(Property.ACCELEROMETER)) return 'motion sensor';
  if (has(Key.STYLUS) || has(Key.TOOL_PEN)) return 'touchpad';

  const isWholeGamepad = hasStick(device) && has(Key.SOUTH, Key.EAST);
  if (isWholeGamepad) return 'controller';
  const isSurface = properties.includes(Property.POINTER) || properties.includes(Property.DIRECT);
  // A mouse's seventeenth button gets the first joystick code.
  if (has(Key.LEFT) && relativeAxes.includes(REL_X)) return 'mouse';
  if (isSurface || has(Key.TOOL_FINGER) || has(Key.TOUCH)) return 'touchpad';

  const isWholeJoystick = hasStick(device) && has(Key.JOYSTICK, Key.THUMB);
  if (isWholeJoystick) return 'controller';
  if (keys.filter((code) => code < FIRST_BUTTON).length >= KEYBOARD_KEYS) return 'keyboard';
  if (keys.length === 0) return classOfKeyless(device);
  if (keys.filter(isPadKey).length >= (axes.length > 0 ? 1 : 2)) return 'controller';
  return has(Key.LEFT) ? 'mouse' : 'other';
}

/** As most keyboards, mice and switches are. */
function isPlainlyNoPad({ axes, keys }: EvdevInfo): boolean {
  return axes.length === 0 && !keys.some(isPadKey);
}

/** Whether anybody could take it for a controller. */
export function resemblesController(device: EvdevInfo): boolean {
  return !isPlainlyNoPad(device) && !['motion sensor', 'touchpad'].includes(classifyEvdev(device));
}
