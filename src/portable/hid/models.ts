/** The pads that have a codec. */
import { type Family, MICROSOFT, NINTENDO, SONY } from '../vocabulary/hardware.js';
import { type Codec, type CodecOptions, HidButton } from './codec.js';
import { DualSense, DUALSENSE_EDGE } from './dualsense.js';
import { DualShock4 } from './dualshock4.js';
import { SwitchPro } from './switch-pro.js';
import { Xbox, XBOX_ELITE_2, XBOX_SERIES } from './xbox.js';

export type Ability = 'color' | 'player' | 'touchpad' | 'motion' | 'triggerMotors' | 'adaptiveTriggers';

export interface Model {
  readonly name: string;
  readonly family: Family;
  readonly vendorId: number;
  readonly productIds: readonly number[];
  readonly Codec: new (options: CodecOptions) => Codec;
  readonly abilities: readonly Ability[];
  /** SDL's names for its buttons from `HidButton.firstExtra` on. */
  readonly extras: readonly string[];
}

const DUALSHOCK = {
  family: 'playstation',
  vendorId: SONY,
  abilities: ['color', 'player', 'touchpad', 'motion'],
} as const;
const DUALSENSE = { ...DUALSHOCK, Codec: DualSense, abilities: [...DUALSHOCK.abilities, 'adaptiveTriggers'] } as const;
const SWITCH = { family: 'nintendo', vendorId: NINTENDO, Codec: SwitchPro, abilities: ['player', 'motion'] } as const;
const XBOX = { family: 'xbox', vendorId: MICROSOFT, Codec: Xbox, abilities: ['triggerMotors'] } as const;

// prettier-ignore
const MODELS: readonly Model[] = [
  { ...DUALSENSE, name: 'DualSense Wireless Controller', productIds: [0x0ce6], extras: ['touchpad', 'misc1'] },
  { ...DUALSENSE, name: 'DualSense Edge Wireless Controller', productIds: [DUALSENSE_EDGE],
    extras: ['touchpad', 'misc1', 'paddle4', 'paddle3', 'paddle2', 'paddle1'] },
  { ...DUALSHOCK, Codec: DualShock4, name: 'PS4 Controller', productIds: [0x05c4, 0x09cc, 0x0ba0], extras: ['touchpad'] },
  { ...SWITCH, name: 'Nintendo Switch Pro Controller', productIds: [0x2009], extras: ['misc1'] },
  { ...XBOX, name: 'Xbox One S Controller', productIds: [0x02e0, 0x02fd, 0x0b20], extras: [] },
  { ...XBOX, name: 'Xbox Series X Controller', productIds: [XBOX_SERIES], extras: ['misc1'] },
  { ...XBOX, name: 'Xbox One Elite 2 Controller', productIds: XBOX_ELITE_2,
    extras: ['paddle1', 'paddle3', 'paddle2', 'paddle4'] },
];

export function findModel(device: { readonly vendorId: number; readonly productId: number }): Model | undefined {
  return MODELS.find(
    ({ vendorId, productIds }) => vendorId === device.vendorId && productIds.includes(device.productId),
  );
}

const STANDARD =
  'a:b0,b:b1,x:b2,y:b3,back:b4,guide:b5,start:b6,leftstick:b7,rightstick:b8,leftshoulder:b9,rightshoulder:b10,dpup:b11,' +
  'dpdown:b12,dpleft:b13,dpright:b14,leftx:a0,lefty:a1,rightx:a2,righty:a3,lefttrigger:a4,righttrigger:a5';

/** Its mapping, in SDL's format. */
export function lineOf({ name, extras }: Model): string {
  return ['hidapi', name, STANDARD, ...extras.map((extra, at) => `${extra}:b${HidButton.firstExtra + at}`)].join();
}
