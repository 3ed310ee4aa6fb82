/** What each pad of the Switch's family has, and where its reports put that. The numbers are those of SDL's own driver. */
import type { Side } from '../vocabulary/forces.js';
import { type BitLayout, HidButton, LEFT_TRIGGER_BIT, RIGHT_TRIGGER_BIT } from './codec.js';

/** By hid-nintendo's names without JC_BTN_, from the lowest bit of a full report on. */
// prettier-ignore
const FULL_BITS = [
  'Y', 'X', 'B', 'A', 'SR_R', 'SL_R', 'R', 'ZR', 'MINUS', 'PLUS', 'RSTICK', 'LSTICK', 'HOME', 'CAP', null, null,
  'DOWN', 'UP', 'RIGHT', 'LEFT', 'SR_L', 'SL_L', 'L', 'ZL',
] as const;

type Bit = (typeof FULL_BITS)[number];
type Buttons = Partial<Record<NonNullable<Bit>, BitLayout[number]>>;

export interface SwitchLayout {
  readonly full: BitLayout;
  readonly simple: BitLayout;
  /** For each of our sticks' axes that it has: the pad's own axis, and -1 where that runs the other way. */
  readonly axes: readonly (readonly [axis: number, sign: 1 | -1] | null)[];
  /** Of a Joy-Con. The right one's sensors are mounted upside down. */
  readonly side?: Side;
  /** Its sensors are turned with it, and in a simple report the hat is its stick. */
  readonly isSideways?: boolean;
  readonly hasOneMotor?: boolean;
  /** Another model has its ids, so it is asked what it is. */
  readonly sharesIds?: boolean;
  /** It stands for a place in the grip that has no Joy-Con. */
  readonly isVacant?: boolean;
}

const SIMPLE: readonly Bit[] = [
  'B',
  'A',
  'Y',
  'X',
  'L',
  'R',
  'ZL',
  'ZR',
  'MINUS',
  'PLUS',
  'LSTICK',
  'RSTICK',
  'HOME',
  'CAP',
];

function bitsOf(buttons: Buttons, simple: readonly Bit[] = SIMPLE): Pick<SwitchLayout, 'full' | 'simple'> {
  const place = (bit: Bit): BitLayout[number] => (bit && buttons[bit]) ?? null;
  return { full: FULL_BITS.map(place), simple: simple.map(place) };
}

const [PADDLE_1, PADDLE_2, PADDLE_3, PADDLE_4] = [1, 2, 3, 4].map((number) => HidButton.firstExtra + number);

const BY_POSITION: Buttons = {
  ...{
    B: 'south',
    A: 'east',
    Y: 'west',
    X: 'north',
    UP: 'dpadUp',
    DOWN: 'dpadDown',
    LEFT: 'dpadLeft',
    RIGHT: 'dpadRight',
  },
  ...{ L: 'leftShoulder', R: 'rightShoulder', ZL: LEFT_TRIGGER_BIT, ZR: RIGHT_TRIGGER_BIT },
  ...{ MINUS: 'select', PLUS: 'start', LSTICK: 'leftStick', RSTICK: 'rightStick', HOME: 'home', CAP: 'firstExtra' },
};

const BY_LETTER: Buttons = { ...BY_POSITION, A: 'south', B: 'east', X: 'west', Y: 'north' };

const UPRIGHT = [0, 1, 2, 3].map((axis) => [axis, 1] as const);

// prettier-ignore
export const SWITCH_LAYOUTS = {
  switchPro: { ...bitsOf(BY_POSITION), axes: UPRIGHT },
  leftJoyCon: {
    ...bitsOf(
      { LEFT: 'south', DOWN: 'east', UP: 'west', RIGHT: 'north', SL_L: 'leftShoulder', SR_L: 'rightShoulder',
        MINUS: 'start', CAP: 'home', LSTICK: 'leftStick', L: PADDLE_2, ZL: PADDLE_4 },
      ['LEFT', 'DOWN', 'UP', 'RIGHT', 'SL_L', 'SR_L', null, null, 'MINUS', null, 'LSTICK', null, null, 'CAP', 'L', 'ZL'],
    ),
    axes: [[1, 1], [0, -1]], side: 'left', isSideways: true, hasOneMotor: true, sharesIds: true,
  },
  rightJoyCon: {
    ...bitsOf(
      { A: 'south', X: 'east', B: 'west', Y: 'north', SL_R: 'leftShoulder', SR_R: 'rightShoulder',
        PLUS: 'start', HOME: 'home', RSTICK: 'leftStick', R: PADDLE_1, ZR: PADDLE_3 },
      ['A', 'X', 'B', 'Y', 'SL_R', 'SR_R', null, null, null, 'PLUS', null, 'RSTICK', 'HOME', null, 'R', 'ZR'],
    ),
    axes: [[3, -1], [2, 1]], side: 'right', isSideways: true, hasOneMotor: true, sharesIds: true,
  },
  grip: { ...bitsOf({}), axes: [], sharesIds: true, isVacant: true },
  leftInGrip: { ...bitsOf(BY_POSITION), axes: UPRIGHT.slice(0, 2), side: 'left', hasOneMotor: true },
  rightInGrip: { ...bitsOf(BY_POSITION), axes: [null, null, ...UPRIGHT.slice(2)], side: 'right', hasOneMotor: true },
  nes: { ...bitsOf(BY_LETTER), axes: [], sharesIds: true },
  snes: { ...bitsOf(BY_POSITION, [...SIMPLE, null, 'ZR']), axes: [], sharesIds: true },
  n64: { ...bitsOf(BY_LETTER), axes: UPRIGHT.slice(0, 2), hasOneMotor: true },
  genesis: { ...bitsOf(BY_LETTER, SIMPLE.with(SIMPLE.indexOf('ZL'), 'X')), axes: [], sharesIds: true },
} as const satisfies Record<string, SwitchLayout>;
