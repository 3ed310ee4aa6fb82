import { UNKNOWN_BATTERY } from '../vocabulary/battery.js';
import { MOTORS_OFF } from '../vocabulary/hardware.js';
import { type MotionListener, SensorClock } from '../vocabulary/motion.js';
import { addressAt, type Codec, type CodecOptions, type Outputs, PadState, uint16 } from './codec.js';
import * as Sony from './sony.js';

const Report = { USB_EFFECTS: 0x05, BLUETOOTH: 0x11 } as const;

/** The ids after `BLUETOOTH` are longer reports that start in the same way, and have room for sound. */
const BLUETOOTH_LENGTHS = [78, 142, 206, 270, 334, 398, 462, 526, 547];

/** The second model can also send its report for USB on Bluetooth, at this length. */
const PADDED_LENGTH = 128;

const Feature = { CALIBRATION: 0x02, BLUETOOTH_CALIBRATION: 0x05, PAIRING: 0x12 } as const;

/** Places in a state's body. */
const State = { clock: 9, motion: 12, battery: 29, link: 30, touchCount: 32, fingers: 34 } as const;
const TOUCH_SIZE = 9;
const [HAS_CABLE, FULL, NO_PAD_ON_ADAPTER] = [0x10, 11, 0x04];

const [HAS_STATE, HAS_CHECKSUM, EVERY_4_MS] = [0x80, 0x40, 4];
const [SET_MOTORS, SET_COLOR] = [0x01, 0x02];

/** It has no player lights, so its light shows the console's colour for the player until it is given one. */
const PLAYER_COLORS = [
  [0, 0, 64],
  [64, 0, 0],
  [0, 64, 0],
  [32, 0, 32],
] as const;

export class DualShock4 implements Codec {
  readonly state = new PadState();
  isBluetooth: boolean;
  readonly featureReports: Codec['featureReports'];
  owesChange = false;
  readonly #calibration = new Sony.Calibration();
  readonly #fingers = new Sony.Fingers(942);
  readonly #clock = new SensorClock(16, 187.5);
  readonly #checksums = new Sony.InputChecksums();
  readonly #probe: Sony.Probe | null;
  readonly #kernelsMotors: CodecOptions['kernelsMotors'];
  #onMotion: MotionListener | null = null;
  #levels = MOTORS_OFF;
  #color: Outputs['color'] = PLAYER_COLORS[0];
  #hasOwnColor = false;
  #owesColor = false;

  constructor({ isBluetooth, kernelsMotors, needsProbing }: CodecOptions) {
    this.#kernelsMotors = kernelsMotors;
    this.#probe = needsProbing ? new Sony.Probe() : null;
    this.isBluetooth = isBluetooth;
    // On Bluetooth the first takes the pad out of its simple mode.
    this.featureReports = [
      [Feature.CALIBRATION, 37],
      isBluetooth ? [Feature.BLUETOOTH_CALIBRATION, 41] : [Feature.PAIRING, 16],
    ];
  }

  get hasOutput(): boolean {
    return this.owesChange || this.#owesColor || this.#probe?.isDue === true;
  }

  takeFeature(report: Uint8Array): void {
    const [id, length] = this.featureReports.find(([id]) => id === report[0]) ?? [];
    if (!length || report.length < length) return;
    if (id === Feature.PAIRING) this.state.address = addressAt(report, 1);
    else if (id === Feature.CALIBRATION || Sony.isIntact(Sony.Direction.FEATURE, report, length))
      this.#calibration.take(report);
  }

  lengthOf(id: number): number {
    return BLUETOOTH_LENGTHS[id - Report.BLUETOOTH] ?? Sony.lengthOf(id, Report.BLUETOOTH, this.isBluetooth);
  }

  decode(report: Uint8Array, length: number): boolean {
    const id = report[0]!;
    if (id === Sony.STATE && (length === Sony.USB_LENGTH || length === PADDED_LENGTH)) {
      this.isBluetooth = length === PADDED_LENGTH;
      this.state.isVacant = (report[1 + State.link]! & NO_PAD_ON_ADAPTER) !== 0;
      if (!this.state.isVacant) this.#readState(report, 1, 3);
    } else if (id === Sony.STATE && length === Sony.SIMPLE_LENGTH && this.isBluetooth) {
      Sony.readSimple(this.state, report, 1);
    } else if (
      BLUETOOTH_LENGTHS[id - Report.BLUETOOTH] &&
      (length === this.lengthOf(id) || length === Sony.BLUETOOTH_LENGTH)
    ) {
      if (!(report[1]! & HAS_STATE) || !this.#checksums.accept(report, length)) return false;
      this.isBluetooth = true;
      this.#readState(report, 3, 4);
    } else return false;
    return true;
  }

  want({ motors, color, player, motion }: Partial<Outputs>): void {
    if (motors) [this.#levels, this.owesChange] = [motors.levels, true];
    if (color) [this.#color, this.#hasOwnColor, this.#owesColor] = [color, true, true];
    if (player !== undefined && !this.#hasOwnColor)
      [this.#color, this.#owesColor] = [PLAYER_COLORS[((player ?? 1) - 1) % PLAYER_COLORS.length]!, true];
    if (motion !== undefined) this.#onMotion = motion;
  }

  noteSilence(duration: number): void {
    if (this.isBluetooth) this.#probe?.noteSilence(duration);
  }

  nextOutput(): Uint8Array | null {
    if (!this.owesChange && !this.#owesColor)
      return this.#probe?.take(Report.BLUETOOTH, HAS_STATE | HAS_CHECKSUM) ?? null;
    const header = this.isBluetooth
      ? [Report.BLUETOOTH, HAS_STATE | HAS_CHECKSUM | EVERY_4_MS, 0]
      : [Report.USB_EFFECTS];
    const { weakMagnitude, strongMagnitude } = this.#kernelsMotors?.() ?? this.#levels;
    const motors = [weakMagnitude, strongMagnitude].map((level) => Math.round(level * 255));
    const report = new Uint8Array(this.isBluetooth ? Sony.BLUETOOTH_LENGTH : 32);
    // Both in every report, as Linux sends them: on clones one flag alone cancels the other output.
    report.set([...header, SET_MOTORS | SET_COLOR, 0, 0, ...motors, ...this.#color]);
    this.owesChange = this.#owesColor = false;
    return this.isBluetooth ? Sony.seal(report) : report;
  }

  #readState(report: Uint8Array, body: number, roomForTouches: number): void {
    const { state } = this;
    Sony.readSimple(state, report, body);
    // The touchpad is scanned more often than reports are sent, and the last scan is the latest.
    const scans = Math.min(report[body + State.touchCount]!, roomForTouches);
    if (scans > 0) this.#fingers.read(state, report, body + State.fingers + (scans - 1) * TOUCH_SIZE);
    const battery = report[body + State.battery]!;
    const tenths = battery & 0xf;
    if (!(battery & HAS_CABLE)) Sony.readBattery(state, tenths, 'draining');
    else if (tenths <= FULL) Sony.readBattery(state, tenths, tenths === FULL ? 'full' : 'charging');
    else state.battery = UNKNOWN_BATTERY;
    this.#onMotion?.(
      this.#calibration.sample(report, body + State.motion, this.#clock.read(uint16(report, body + State.clock))),
    );
  }
}
