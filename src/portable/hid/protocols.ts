/** The codec of each protocol that models.ts names. */
import { findModel, type Model, type Protocol } from '../models.js';
import { SIDES, TRIGGER_OFF } from '../vocabulary/forces.js';
import { MOTORS_OFF } from '../vocabulary/hardware.js';
import { type Codec, type CodecOptions, HidButton } from './codec.js';
import { DualSense } from './dualsense.js';
import { DualShock4 } from './dualshock4.js';
import { SwitchPro } from './switch-pro.js';
import { Xbox360, XboxGip } from './xbox-wired.js';
import { Xbox } from './xbox.js';

export type Ability = 'motors' | 'color' | 'player' | 'touchpad' | 'motion' | 'triggerMotors' | 'adaptiveTriggers';

interface Speaker {
  readonly Codec: new (options: CodecOptions) => Codec;
  readonly abilities: readonly Ability[];
}

const PROTOCOLS: Record<Protocol, Speaker> = {
  dualSense: { Codec: DualSense, abilities: ['motors', 'color', 'player', 'touchpad', 'motion', 'adaptiveTriggers'] },
  dualShock4: { Codec: DualShock4, abilities: ['motors', 'color', 'player', 'touchpad', 'motion'] },
  switchPro: { Codec: SwitchPro, abilities: ['motors', 'player', 'motion'] },
  xboxBluetooth: { Codec: Xbox, abilities: ['motors', 'triggerMotors'] },
  xbox360: { Codec: Xbox360, abilities: [] },
  xboxGip: { Codec: XboxGip, abilities: [] },
};

export type CodecModel = Model & Speaker & { readonly extras: readonly string[] };

/** Undefined for a pad that has no codec. `isCabledToMac` adds the pads that only Apple's driver makes HID devices of. */
export function findCodecModel(
  device: Parameters<typeof findModel>[0],
  isCabledToMac: boolean = false,
): CodecModel | undefined {
  const model = findModel(device);
  const protocol = model?.protocol ?? (isCabledToMac ? model?.protocolOnMacos : undefined);
  if (!model || !protocol) return undefined;
  const { Codec, abilities } = PROTOCOLS[protocol];
  return {
    extras: [],
    ...model,
    Codec,
    abilities: abilities.filter((it) => !(model.lacksMotors && /motors/i.test(it))),
  };
}

/** The one report that turns off all that a codec with these options can start. Null for a pad that has none. */
export function stopReportOf(
  { Codec, extras }: CodecModel,
  options: Pick<CodecOptions, 'isBluetooth' | 'hasKernelDriver'>,
): Uint8Array | null {
  const codec = new Codec({ ...options, extras, now: () => 0 });
  if (codec.stopReport) return codec.stopReport();
  codec.want({ motors: { levels: MOTORS_OFF, duration: 0 } });
  for (const side of SIDES) codec.want({ trigger: { side, effect: TRIGGER_OFF } });
  return codec.nextOutput();
}

const STANDARD =
  'a:b0,b:b1,x:b2,y:b3,back:b4,guide:b5,start:b6,leftstick:b7,rightstick:b8,leftshoulder:b9,rightshoulder:b10,dpup:b11,' +
  'dpdown:b12,dpleft:b13,dpright:b14,leftx:a0,lefty:a1,rightx:a2,righty:a3,lefttrigger:a4,righttrigger:a5';

/** Its mapping, in SDL's format. */
export function lineOf({ name, extras }: CodecModel): string {
  return ['hidapi', name, STANDARD, ...extras.map((extra, at) => `${extra}:b${HidButton.firstExtra + at}`)].join();
}
