/** Xbox pads on a cable do not speak HID, but Apple's driver passes their packets on as reports. It takes none for them. */
import {
  buttonBits,
  type Codec,
  type CodecOptions,
  HidButton,
  int16,
  LEFT_TRIGGER,
  PadState,
  uint16,
} from './codec.js';
import { triggerOf } from './xbox.js';

/** What is left of a codec where the pad can be told nothing. */
abstract class InputOnlyCodec implements Codec {
  readonly state = new PadState();
  readonly isBluetooth = false;
  readonly featureReports = [];
  readonly hasOutput = false;
  readonly owesChange = false;
  abstract decode(report: Uint8Array, length: number): boolean;
  takeFeature(): void {}
  want(): void {}

  lengthOf(): number {
    return 0;
  }

  nextOutput(): null {
    return null;
  }

  /** These pads count upward, and we downward. */
  protected readSticks(report: Uint8Array, start: number): void {
    for (let axis = 0; axis < 4; axis++) {
      const value = int16(report, start + axis * 2);
      this.state.axes[axis] = axis & 1 && value !== 0 ? ~value : value;
    }
  }
}

const DPAD = ['dpadUp', 'dpadDown', 'dpadLeft', 'dpadRight'] as const;
const FACE = ['south', 'east', 'west', 'north'] as const;

const buttonsOf360 = buttonBits([
  ...([...DPAD, 'start', 'select', 'leftStick', 'rightStick'] as const),
  ...(['leftShoulder', 'rightShoulder', 'home', null, ...FACE] as const),
]);

/** Its state has the type 0, and then its own length. */
const [STATE_OF_360, LENGTH_OF_360] = [0x1400, 14];

export class Xbox360 extends InputOnlyCodec {
  decode(report: Uint8Array, length: number): boolean {
    if (length < LENGTH_OF_360 || uint16(report, 0) !== STATE_OF_360) return false;
    this.state.buttons = buttonsOf360(uint16(report, 2));
    for (let side = 0; side < 2; side++) this.state.axes[LEFT_TRIGGER + side] = report[4 + side]! * 257 - 32768;
    this.readSticks(report, 6);
    return true;
  }
}

/** Commands of Microsoft's Gaming Input Protocol. A packet's header has four bytes, of which the last is the body's length. */
const [GIP_CMD_VIRTUAL_KEY, GIP_CMD_INPUT, HEADER, INPUT_LENGTH] = [0x07, 0x20, 4, 18];

const buttonsOfGip = buttonBits([
  ...([null, null, 'start', 'select', ...FACE] as const),
  ...([...DPAD, 'leftShoulder', 'rightShoulder', 'leftStick', 'rightStick'] as const),
]);

/** Later firmware has four more bytes before the share button or the paddles. The packet's length tells which it is. */
const [EXTRAS, LATER_EXTRAS, LATER_LENGTH] = [18, 22, 48];
const HOME = 1 << HidButton.home;

export class XboxGip extends InputOnlyCodec {
  readonly #extrasMask: number;

  constructor({ extras }: CodecOptions) {
    super();
    this.#extrasMask = 2 ** extras.length - 1;
  }

  decode(report: Uint8Array, length: number): boolean {
    const { state } = this;
    if (report[0] === GIP_CMD_VIRTUAL_KEY && length > HEADER) {
      state.buttons = (state.buttons & ~HOME) | (report[HEADER]! & 1 ? HOME : 0);
      return true;
    }
    if (report[0] !== GIP_CMD_INPUT || length < INPUT_LENGTH) return false;
    const at = HEADER + report[3]! >= LATER_LENGTH ? LATER_EXTRAS : EXTRAS;
    // After an Elite's paddles comes the number of a profile that gives them other uses.
    const hasProfile = this.#extrasMask > 1 && at + 1 < length && report[at + 1] !== 0;
    const extras = at < length && !hasProfile ? report[at]! & this.#extrasMask : 0;
    state.buttons = (state.buttons & HOME) | buttonsOfGip(uint16(report, HEADER)) | (extras << HidButton.firstExtra);
    for (let side = 0; side < 2; side++) state.axes[LEFT_TRIGGER + side] = triggerOf(report, 6 + side * 2);
    this.readSticks(report, 10);
    return true;
  }
}
