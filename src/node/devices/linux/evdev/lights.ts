/** The lights that a pad's kernel driver offers in sysfs. Only root may write them, unless a udev rule says otherwise. */
import { writeFileSync } from 'node:fs';
import { tryTo } from '../../../../portable/checks/debug.js';
import { type GamepadHardware, playerLights } from '../../../../portable/vocabulary/hardware.js';

function write(led: string, file: string, value: number | string): void {
  tryTo(`set the light ${led}`, () => writeFileSync(`${led}/${file}`, String(value), { flag: 'r+' }));
}

function findColour(leds: readonly string[]): GamepadHardware['setLed'] {
  const multicolour = leds.find((led) => led.includes(':rgb:'));
  if (multicolour) {
    return (...colour) => {
      write(multicolour, 'multi_intensity', colour.join(' '));
      write(multicolour, 'brightness', 255);
    };
  }
  const channels = ['red', 'green', 'blue'].flatMap((name) => leds.find((led) => led.endsWith(`:${name}`)) ?? []);
  if (channels.length < 3) return undefined;
  return (...colour) => channels.forEach((led, at) => write(led, 'brightness', colour[at]!));
}

function findPlayerLights(leds: readonly string[]): GamepadHardware['setPlayer'] {
  // hid-nintendo's fifth, which is not green, is the ring round the Home button.
  const row = leds.filter((led) => /:(player-?|sony)\d$/.test(led) && !/:blue:player-5$/.test(led)).sort();
  if (row.length < 4) return undefined;
  return (player) => {
    const pattern = playerLights(player, row.length === 5 ? 5 : 4);
    row.forEach((led, at) => write(led, 'brightness', (pattern >> at) & 1));
  };
}

/** `leds` are the folders of those that may be written. */
export function findLights(leds: readonly string[]): Pick<GamepadHardware, 'setLed' | 'setPlayer'> {
  const [setLed, setPlayer] = [findColour(leds), findPlayerLights(leds)];
  return { ...(setLed && { setLed }), ...(setPlayer && { setPlayer }) };
}
