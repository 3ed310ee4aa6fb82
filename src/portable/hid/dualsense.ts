import { UNKNOWN_BATTERY } from '../vocabulary/battery.js';
import type { Side, TriggerEffect } from '../vocabulary/forces.js';
import { MOTORS_OFF, playerLights } from '../vocabulary/hardware.js';
import { type MotionListener, SensorClock } from '../vocabulary/motion.js';
import { addressAt, type Codec, type CodecOptions, type Outputs, PadState, uint16, uint24, uint32 } from './codec.js';
import { EFFECTS_LENGTH, FIRST_FIRMWARE_WITH_NEW_RUMBLE, writeMotors, writeTrigger } from './dualsense-effects.js';
import * as Sony from './sony.js';

const Report = { USB_EFFECTS: 0x02, BLUETOOTH: 0x31 } as const;
const Feature = { CALIBRATION: 0x05, PAIRING: 0x09, FIRMWARE: 0x20 } as const;

/** Places in a state's body, and in the block of effects. */
const State = { triggers: 4, buttons: 7, motion: 15, clock: 27, fingers: 32, battery: 52 } as const;
const Effect = { lightFlags: 1, player: 43, color: 44 } as const;
const [SET_COLOR, RELEASE_LIGHTS, SET_PLAYER] = [0x04, 0x08, 0x10];

/** In the pad's sensor ticks since power-on. Until then it plays its connection animation on Bluetooth, and ignores the lights we set. */
const END_OF_GREETING = 10_200_000;

const BATTERY_STATUSES = ['draining', 'charging', 'full'] as const;

export class DualSense implements Codec {
  readonly state = new PadState();
  isBluetooth: boolean;
  /** Asking for any of them also takes a pad on Bluetooth out of its simple mode. */
  readonly featureReports = [
    [Feature.PAIRING, 20],
    [Feature.CALIBRATION, 41],
    [Feature.FIRMWARE, 64],
  ] as const;
  readonly #calibration = new Sony.Calibration();
  readonly #fingers = new Sony.Fingers(1080);
  readonly #clock = new SensorClock(32, 3000);
  readonly #buttonMask: number;
  readonly #triggers = new Map<Side, Required<TriggerEffect>>();
  readonly #checksums = new Sony.InputChecksums();
  readonly #probe: Sony.Probe | null;
  readonly #kernelsMotors: CodecOptions['kernelsMotors'];
  #hasNewRumble: boolean;
  #lights: 'greeting' | 'held' | 'ours';
  #onMotion: MotionListener | null = null;
  #levels = MOTORS_OFF;
  #owesMotors = false;
  #color: Outputs['color'] | undefined;
  #player: number | null | undefined;
  #sequence = 0;

  constructor({ extras, isBluetooth, hasKernelDriver, kernelsMotors, needsProbing }: CodecOptions) {
    this.#kernelsMotors = kernelsMotors;
    this.#probe = needsProbing ? new Sony.Probe() : null;
    this.isBluetooth = isBluetooth;
    const isEdge = extras.includes('paddle1');
    this.#hasNewRumble = isEdge;
    this.#buttonMask = isEdge ? 0xffffff : 0x07ffff;
    this.#lights = hasKernelDriver ? 'ours' : 'greeting';
  }

  get owesChange(): boolean {
    return this.#owesMotors || this.#triggers.size > 0;
  }

  get hasOutput(): boolean {
    return this.owesChange || this.#owesLights || this.#probe?.isDue === true;
  }

  takeFeature(report: Uint8Array): void {
    const [, length] = this.featureReports.find(([id]) => id === report[0]) ?? [];
    if (!length || report.length < length) return;
    // The system may be wrong about the link, and on USB there are zeros in place of a checksum.
    const hasChecksum = this.isBluetooth && uint32(report, length - 4) !== 0;
    if (hasChecksum && !Sony.isIntact(Sony.Direction.FEATURE, report, length)) return;
    if (report[0] === Feature.CALIBRATION) this.#calibration.take(report);
    else if (report[0] === Feature.PAIRING) this.state.address = addressAt(report, 1);
    else this.#hasNewRumble ||= uint16(report, 44) >= FIRST_FIRMWARE_WITH_NEW_RUMBLE;
  }

  lengthOf(id: number): number {
    return Sony.lengthOf(id, Report.BLUETOOTH, this.isBluetooth);
  }

  decode(report: Uint8Array, length: number): boolean {
    const id = report[0];
    if (id === Sony.STATE && length === Sony.USB_LENGTH) {
      this.isBluetooth = false;
      this.#readState(report, 1);
    } else if (id === Sony.STATE && length === Sony.SIMPLE_LENGTH && this.isBluetooth) {
      Sony.readSimple(this.state, report, 1);
    } else if (id === Report.BLUETOOTH && length === Sony.BLUETOOTH_LENGTH) {
      if (!this.#checksums.accept(report, length)) return false;
      this.isBluetooth = true;
      this.#readState(report, 2);
    } else return false;
    return true;
  }

  want({ motors, color, player, trigger, motion }: Partial<Outputs>): void {
    if (motors) [this.#levels, this.#owesMotors] = [motors.levels, true];
    if (trigger) this.#triggers.set(trigger.side, trigger.effect);
    if (color) this.#color = color;
    if (player !== undefined) this.#player = player;
    if (motion !== undefined) this.#onMotion = motion;
  }

  noteSilence(duration: number): void {
    if (this.isBluetooth) this.#probe?.noteSilence(duration);
  }

  nextOutput(): Uint8Array | null {
    if (!this.owesChange && !this.#owesLights) return this.#probe?.take(Report.BLUETOOTH) ?? null;
    const report = new Uint8Array(this.isBluetooth ? Sony.BLUETOOTH_LENGTH : 1 + EFFECTS_LENGTH);
    report.set(this.isBluetooth ? [Report.BLUETOOTH, (this.#sequence++ & 0xf) << 4, 0x10] : [Report.USB_EFFECTS]);
    const effects = report.subarray(this.isBluetooth ? 3 : 1);
    const levels = this.#kernelsMotors?.() ?? this.#levels;
    if (this.#owesMotors || levels.strongMagnitude + levels.weakMagnitude > 0)
      writeMotors(effects, levels, this.#hasNewRumble);
    this.#owesMotors = false;
    for (const [side, effect] of this.#triggers) writeTrigger(effects, side, effect);
    this.#triggers.clear();
    if (this.#owesLights) this.#writeLights(effects);
    return this.isBluetooth ? Sony.seal(report) : report;
  }

  get #owesLights(): boolean {
    const isGreeting = this.isBluetooth && this.#lights === 'greeting';
    return !isGreeting && (this.#color !== undefined || this.#player !== undefined);
  }

  #readState(report: Uint8Array, body: number): void {
    const { state } = this;
    Sony.readControls(
      state,
      report,
      body,
      body + State.triggers,
      uint24(report, body + State.buttons) & this.#buttonMask,
    );
    this.#fingers.read(state, report, body + State.fingers);
    const battery = report[body + State.battery]!;
    // The other statuses are faults of voltage or heat.
    const status = BATTERY_STATUSES[battery >> 4];
    if (status) Sony.readBattery(state, battery & 0xf, status);
    else state.battery = UNKNOWN_BATTERY;
    if (this.#lights === 'greeting' && uint32(report, body + State.clock) >= END_OF_GREETING) this.#lights = 'held';
    this.#onMotion?.(
      this.#calibration.sample(report, body + State.motion, this.#clock.read(uint32(report, body + State.clock))),
    );
  }

  #writeLights(effects: Uint8Array): void {
    if (this.isBluetooth && this.#lights === 'held') {
      this.#lights = 'ours';
      effects[Effect.lightFlags] = RELEASE_LIGHTS;
      return;
    }
    effects[Effect.lightFlags] = (this.#color ? SET_COLOR : 0) | (this.#player === undefined ? 0 : SET_PLAYER);
    effects[Effect.player] = playerLights(this.#player ?? null, 5);
    effects.set(this.#color ?? [], Effect.color);
    this.#color = this.#player = undefined;
  }
}
