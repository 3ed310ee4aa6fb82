import { writeFileSync } from 'node:fs';
import { rumbleGapOf } from '../../../../portable/models.js';
import type { Channel, OutputScheduler } from '../../../../portable/outputs/scheduler.js';
import { debugFailure, tryTo } from '../../../../portable/util/debug.js';
import { causeOf } from '../../../../portable/util/text.js';
import { Feedback } from '../../../../portable/vocabulary/evdev-codes.js';
import { type Force, FORCE_TYPES, type ForceOutput, type ForceType } from '../../../../portable/vocabulary/forces.js';
import { type GamepadHardware, type Motors, playerLights } from '../../../../portable/vocabulary/hardware.js';
import type { Refused } from '../../stop-on-exit.js';
import { HidrawExtras } from '../hidraw/extras.js';
import { type EvdevNode, parentOf } from '../sys/sysfs.js';
import { type EffectFields, EffectSlot } from './effect-slot.js';

const CODES = {
  constant: Feedback.CONSTANT,
  spring: Feedback.SPRING,
  damper: Feedback.DAMPER,
  periodic: Feedback.SINE,
};
const forcesIn = (offered: readonly number[]): ForceType[] =>
  FORCE_TYPES.filter((type) => offered.includes(CODES[type]));

const WAVEFORMS = { sine: Feedback.SINE, square: Feedback.SQUARE, triangle: Feedback.TRIANGLE };

const FULL = 0x7fff;

/** The kernel counts a whole turn as 0x10000, from down through left. */
const directionOf = (angle: number): number => 0xc000 + ((angle / (2 * Math.PI)) % 1) * 0x10000;

/** The strength is both how steeply the force grows and the most that it reaches, to either side of both axes. */
function condition(strength: number, center: number): EffectFields {
  const [limit, slope] = [strength * 0xffff, strength * FULL];
  return {
    ...{ rightLimit: limit, leftLimit: limit, rightSlope: slope, leftSlope: slope, center: center * FULL },
    ...{ downLimit: limit, upLimit: limit, downSlope: slope, upSlope: slope },
    // With the opposite direction, some wheels push away from the centre.
    direction: directionOf(Math.PI),
  };
}

function fieldsOf(force: Required<Force>, offered: readonly number[]): EffectFields {
  switch (force.type) {
    case 'constant':
      return { type: Feedback.CONSTANT, direction: directionOf(force.angle), level: force.strength * FULL };
    case 'spring':
      return { type: Feedback.SPRING, ...condition(force.strength, force.center) };
    case 'damper':
      return { type: Feedback.DAMPER, ...condition(force.strength, 0) };
    case 'periodic':
      return {
        type: Feedback.PERIODIC,
        direction: directionOf(force.angle),
        waveform: offered.includes(WAVEFORMS[force.waveform]) ? WAVEFORMS[force.waveform] : Feedback.SINE,
        period: force.period,
        magnitude: force.strength * FULL,
      };
  }
}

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

/** `leds` are the folders in sysfs of the lights that may be written, which takes root or a udev rule. */
export function findLights(leds: readonly string[]): Pick<GamepadHardware, 'setLed' | 'setPlayer'> {
  const [setLed, setPlayer] = [findColour(leds), findPlayerLights(leds)];
  return { ...(setLed && { setLed }), ...(setPlayer && { setPlayer }) };
}

/** Every pad that rumbles offers periodic effects too, which the kernel only imitates. */
const FORCES: readonly number[] = [Feedback.CONSTANT, Feedback.SPRING, Feedback.DAMPER];

const SINE_PERIOD = 40;

/** The kernel leaves longer effects unspecified. */
const LONGEST_EFFECT = 32_767;

/**
 * An open node's motors and forces, and what its hidraw node adds. The kernel ends an effect at its time, even while our
 * event loop is blocked, and when the file descriptor closes, however the process ends.
 */
export class EvdevOutputs {
  readonly motors: Motors | null;
  readonly forces: ForceOutput | null;
  readonly extras: HidrawExtras | null;
  readonly #slots = new Map<Channel, EffectSlot>();
  readonly #createSlot: () => EffectSlot;
  #isClosed = false;

  constructor(node: EvdevNode, fd: number, isWritable: boolean, scheduler: OutputScheduler, refused: Refused) {
    const { feedback } = node;
    const isUinput = parentOf(node) === null;
    this.#createSlot = () =>
      // A file descriptor that may not be written refuses at once, and nothing is to wait for that.
      new EffectSlot(fd, isUinput && isWritable, (error) => {
        // An unplugged device refuses too, before we hear that it is gone.
        if ((error as NodeJS.ErrnoException).code === 'ENODEV') debugFailure('play an effect', error);
        else refused(causeOf(error));
      });
    const hasRumble = feedback.includes(Feedback.RUMBLE);
    const rumble: Motors['set'] = ({ strongMagnitude: strong, weakMagnitude: weak }, duration, refusedLater) => {
      const fields = hasRumble
        ? { type: Feedback.RUMBLE, strong: strong * 0xffff, weak: weak * 0xffff }
        : {
            type: Feedback.PERIODIC,
            waveform: Feedback.SINE,
            period: SINE_PERIOD,
            magnitude: (strong + weak) * 0x3fff,
          };
      return this.#play('motors', strong + weak > 0 ? fields : null, duration, refusedLater);
    };
    const motors = { hasMain: true, hasTriggers: false, gap: isUinput ? 0 : rumbleGapOf(node), set: rumble };
    this.extras = isUinput ? null : HidrawExtras.find(node, scheduler, refused);
    this.motors = hasRumble || feedback.includes(Feedback.SINE) ? (this.extras?.addTo(motors) ?? motors) : null;
    const set: ForceOutput['set'] = (type, force) =>
      this.#play(type, force && fieldsOf(force, feedback), force?.duration ?? 0);
    this.forces = feedback.some((code) => FORCES.includes(code)) ? { types: forcesIn(feedback), set } : null;
  }

  /** Resolves when the file descriptor may be closed. Null if it may now. */
  close(isGone: boolean): Promise<unknown> | null {
    this.extras?.close(isGone);
    for (const slot of this.#slots.values()) slot.set(null);
    this.#isClosed = true;
    const unsettled = [...this.#slots.values()].flatMap(({ settled }) => settled ?? []);
    return unsettled.length > 0 ? Promise.all(unsettled) : null;
  }

  #play(channel: Channel, fields: EffectFields | null, duration: number, refusedLater?: () => void): boolean {
    if (this.#isClosed) return false;
    if (!this.#slots.has(channel)) this.#slots.set(channel, this.#createSlot());
    // To the kernel 0 means no end.
    const length = duration === Infinity && channel !== 'motors' ? 0 : Math.min(Math.ceil(duration), LONGEST_EFFECT);
    return this.#slots.get(channel)!.set(fields && { ...fields, length }, refusedLater);
  }
}
