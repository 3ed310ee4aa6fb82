/** The codec of each protocol that models.ts names. */
import { findModel, type Model, type ModelIds, type Protocol } from '../models.js';
import { SIDES, TRIGGER_OFF } from '../vocabulary/forces.js';
import { MOTORS_OFF } from '../vocabulary/hardware.js';
import { Hat, type Renumbering } from '../vocabulary/raw-state.js';
import { type BitLayout, type Codec, type CodecOptions, HidButton, LEFT_TRIGGER, LEFT_TRIGGER_BIT } from './codec.js';
import { DualSense } from './dualsense.js';
import { DualShock3, DUALSHOCK_3_BITS } from './dualshock3.js';
import { DualShock4 } from './dualshock4.js';
import { SWITCH_LAYOUTS, type SwitchLayout } from './switch-layouts.js';
import { SwitchPad } from './switch.js';
import { Xbox360, XboxGip } from './xbox-wired.js';
import { Xbox } from './xbox.js';

export type Ability = 'motors' | 'color' | 'player' | 'touchpad' | 'motion' | 'triggerMotors' | 'adaptiveTriggers';

interface Speaker {
  readonly Codec: new (options: CodecOptions) => Codec;
  readonly abilities: readonly Ability[];
  /** For a pad that once went by its descriptor, and may have a line in those numbers: from them to the codec's. */
  readonly sinceDescriptor?: () => Renumbering;
}

/** `bits` are the buttons that its descriptor declares, and `hat` is what up, down, left and right have become. */
function renumbering(bits: BitLayout, hat: readonly string[] = []): Renumbering {
  const inputOf = (bit: number): string =>
    bit < LEFT_TRIGGER_BIT ? `b${bit}` : `a${LEFT_TRIGGER + bit - LEFT_TRIGGER_BIT}`;
  return Object.fromEntries([
    ...bits.flatMap((it, at) =>
      it === null ? [] : [[`b${at}`, inputOf(typeof it === 'number' ? it : HidButton[it])]],
    ),
    ...hat.map((input, at) => [`h0.${[Hat.up, Hat.down, Hat.left, Hat.right][at]}`, input]),
  ]) as Renumbering;
}

const switchPad = (layout: SwitchLayout, ...abilities: Ability[]): Speaker => ({
  Codec: SwitchPad.bind(null, layout),
  abilities: ['player', ...abilities],
  sinceDescriptor: () =>
    renumbering(layout.simple, layout.isSideways ? ['-a1', '+a1', '-a0', '+a0'] : ['b11', 'b12', 'b13', 'b14']),
});

const PROTOCOLS: Record<Protocol, Speaker> = {
  dualSense: { Codec: DualSense, abilities: ['motors', 'color', 'player', 'touchpad', 'motion', 'adaptiveTriggers'] },
  dualShock4: { Codec: DualShock4, abilities: ['motors', 'color', 'player', 'touchpad', 'motion'] },
  dualShock3: {
    Codec: DualShock3,
    abilities: ['motors', 'player', 'motion'],
    sinceDescriptor: () => renumbering(DUALSHOCK_3_BITS),
  },
  switchPro: switchPad(SWITCH_LAYOUTS.switchPro, 'motors', 'motion'),
  leftJoyCon: switchPad(SWITCH_LAYOUTS.leftJoyCon, 'motors', 'motion'),
  rightJoyCon: switchPad(SWITCH_LAYOUTS.rightJoyCon, 'motors', 'motion'),
  grip: switchPad(SWITCH_LAYOUTS.grip),
  leftInGrip: switchPad(SWITCH_LAYOUTS.leftInGrip, 'motors', 'motion'),
  rightInGrip: switchPad(SWITCH_LAYOUTS.rightInGrip, 'motors', 'motion'),
  nes: switchPad(SWITCH_LAYOUTS.nes),
  snes: switchPad(SWITCH_LAYOUTS.snes),
  n64: switchPad(SWITCH_LAYOUTS.n64, 'motors'),
  genesis: switchPad(SWITCH_LAYOUTS.genesis),
  xboxBluetooth: { Codec: Xbox, abilities: ['motors', 'triggerMotors'] },
  xbox360: { Codec: Xbox360, abilities: [] },
  xboxGip: { Codec: XboxGip, abilities: [] },
};

export type CodecModel = Model & Speaker & { readonly extras: readonly string[] };

/** Undefined for a pad that has no codec. `isCabledToMac` adds the pads that only Apple's driver makes HID devices of. */
export function findCodecModel(device: ModelIds, isCabledToMac: boolean = false): CodecModel | undefined {
  const model = findModel(device);
  const protocol = model?.protocol ?? (isCabledToMac ? model?.protocolOnMacos : undefined);
  if (!model || !protocol) return undefined;
  const speaker = PROTOCOLS[protocol];
  const abilities = speaker.abilities.filter((it) => !(model.lacksMotors && /motors/i.test(it)));
  return { extras: [], ...model, ...speaker, abilities };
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
export function lineOf({ name, extras = [], fields }: Model): string {
  const standard = [STANDARD, ...extras.map((extra, at) => `${extra}:b${HidButton.firstExtra + at}`)];
  return ['hidapi', name, fields ?? standard].join();
}

/** The same in the numbers of its descriptor, for a Switch pad that is read by that. Its sticks keep theirs. */
export function describedLineOf(model: CodecModel): string {
  const moves = Object.entries(model.sinceDescriptor!());
  return lineOf(model).replace(/([^,]+):\+?([^,]+)/g, (field, target: string, input: string) => {
    const sources = moves.filter(([, to]) => to!.replace(/^[+-]/, '') === input);
    return sources.map(([from, to]) => `${to!.slice(0, -input.length)}${target}:${from}`).join() || field;
  });
}
