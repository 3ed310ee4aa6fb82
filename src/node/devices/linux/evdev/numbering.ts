/** SDL's numbering and scaling of evdev controls, which every mapping line assumes. */
import { Abs, type ControlCodes, Key } from '../../../../portable/vocabulary/evdev-codes.js';
import { Hat } from '../../../../portable/vocabulary/raw-state.js';
import { ABS_COUNT, type AxisInfo } from '../sys/input.js';

const isOn = (hint: string | undefined): boolean =>
  hint !== undefined && !['', '0', 'false'].includes(hint.toLowerCase());

/** Some drivers put analog controls on ABS_HAT codes. SDL tells those by a fuzz, a flat zone or a resolution. */
function isDigital(pair: readonly AxisInfo[]): boolean {
  return (
    isOn(process.env.SDL_LINUX_DIGITAL_HATS) ||
    pair.every(({ min, max }) => min === -1 && max === 1) ||
    pair.every(({ fuzz, flat, resolution }) => !fuzz && !flat && !resolution)
  );
}

export function numberControls(keys: readonly number[], axes: ReadonlyMap<number, AxisInfo>): ControlCodes {
  const hat: number[] = [];
  for (let code: number = Abs.HAT0X; code < Abs.HAT3Y; code += 2) {
    const pair = [code, code + 1].flatMap((member) => axes.get(member) ?? []);
    if (pair.length > 0 && isDigital(pair)) hat.push(code);
  }
  const isInHat = (code: number): boolean => hat.includes(code & ~1);
  // A hat's code that cannot go below 0 is a trigger's. SDL takes it for a hat all the same, so it is an axis too, after SDL's.
  const triggers = [...axes]
    .filter(([code, { min, max }]) => isInHat(code) && min === 0 && max > 2)
    .map(([code]) => code);
  return {
    button: [...keys.filter((code) => code >= Key.JOYSTICK), ...keys.filter((code) => code < Key.JOYSTICK)],
    axis: [...[...axes.keys()].filter((code) => !isInHat(code)), ...triggers],
    hat,
    signed: [...axes].flatMap(([code, { min }]) => (min < 0 && !isInHat(code) ? code : [])),
  };
}

const clamp = (value: number): number => Math.max(-32768, Math.min(32767, value));

/** Returns a function from the kernel's values to -32768 to 32767. */
export function axisScale({ min, max, flat }: AxisInfo): (value: number) => number {
  if (min === max) return clamp;
  if (isOn(process.env.SDL_LINUX_JOYSTICK_DEADZONES) && max - min > 4 * flat) {
    return (value) => {
      const offset = value - (min + max) / 2;
      const beyond = Math.sign(offset) * Math.max(0, Math.abs(offset) - flat);
      return clamp(Math.floor((beyond * 65536) / (max - min - 4 * flat)));
    };
  }
  if (max - min === 65535) return (value) => clamp(value - min - 32768);
  // In single precision, so that every value is SDL's to the last bit.
  const { fround } = Math;
  const scale = fround(65535 / fround(max - min));
  return (value) => clamp(Math.floor(fround(fround(fround(fround(value - min) * scale) - 32768) + 0.5)));
}

/** Returns a function from the kernel's values to the bit of `Hat` that is held, if any. */
export function hatScale(code: number, { min, max }: AxisInfo): (value: number) => number {
  const [low, high] = code & 1 ? [Hat.up, Hat.down] : [Hat.left, Hat.right];
  return (value) => (value < 0 && value < min / 3 ? low : value > 0 && value > max / 3 ? high : 0);
}

/** Where one of the kernel's axes goes: the number of a raw axis and of a hat, each -1 for none. */
export interface Route {
  readonly axis: number;
  readonly hat: number;
  /** The bits of the hat that belong to its other axis. */
  readonly keep: number;
  readonly toAxis: (value: number) => number;
  readonly toHat: (value: number) => number;
}

/** The result is indexed by code. */
export function routeAxes(codes: ControlCodes, axes: ReadonlyMap<number, AxisInfo>): (Route | undefined)[] {
  const routes = new Array<Route | undefined>(ABS_COUNT);
  for (const [code, info] of axes) {
    const [axis, hat] = [codes.axis.indexOf(code), codes.hat.indexOf(code & ~1)];
    const keep = code & 1 ? Hat.left | Hat.right : Hat.up | Hat.down;
    routes[code] = { axis, hat, keep, toAxis: axisScale(info), toHat: hatScale(code, info) };
  }
  return routes;
}
