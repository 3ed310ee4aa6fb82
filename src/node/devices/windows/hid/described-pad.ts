import { createRawState, type RawKind, type RawState, UNREPORTED } from '../../../../portable/vocabulary/raw-state.js';
import type { DeviceIdentity, Origin } from '../../driver.js';
import { HidDevice } from '../../hid/hid-device.js';
import type { HidInfo, HidLink } from '../../hid/link.js';
import { type Control, type Descriptor, HidP_Input, parser, HIDP_STATUS_SUCCESS } from './descriptor.js';

/** Clockwise from up. */
const HAT_POSITIONS = [1, 3, 2, 6, 4, 12, 8, 9];

/** Many devices report without pause, and their first report shows where their levers and triggers rest. */
const PATIENCE = 20;

interface Route {
  readonly kind: RawKind;
  readonly index: number;
  readonly control: Control;
}

function axisValue(value: number, { min, max }: Control): number {
  // An even count of steps has no middle, and both of those beside it are taken for it.
  if (Math.abs(value * 2 - min - max) <= 1 && max - min > 2) return 0;
  return Math.max(-32768, Math.min(32767, Math.round(((value - min) * 65535) / (max - min || 1)) - 32768));
}

/** A value outside the range is the centre. */
function hatValue(value: number, { min, max }: Control): number {
  return value < min || value > max ? 0 : HAT_POSITIONS[Math.round(((value - min) * 8) / (max - min + 1)) % 8]!;
}

/** Any controller that has no codec, read by its descriptor. */
export class DescribedPad extends HidDevice {
  readonly state: RawState;
  readonly motors = null;
  readonly #info: HidInfo;
  readonly #descriptor: Descriptor;
  readonly #routes: (Route | undefined)[] = [];
  /** Each HIDP_DATA is two words: an index, and a value. */
  readonly #data: Uint32Array;
  readonly #count = new Uint32Array(1);
  readonly #isDown: Uint8Array;
  #isHeard = false;

  constructor(identity: DeviceIdentity, info: HidInfo, descriptor: Descriptor, link: HidLink) {
    super(identity, link);
    const { buttons, axes, hats } = descriptor;
    this.#info = info;
    this.#descriptor = descriptor;
    this.#data = new Uint32Array(2 * descriptor.dataIndices);
    this.#isDown = new Uint8Array(buttons.length);
    for (const [kind, controls] of Object.entries({ button: buttons, axis: axes, hat: hats }))
      controls.forEach(
        (control, index) => (this.#routes[control.dataIndex] = { kind: kind as RawKind, index, control }),
      );
    this.state = createRawState(buttons.length, axes.length, hats.length);
    this.state.axis.fill(UNREPORTED);
    this.connection = info.connection;
    this.readUntil(() => this.#isHeard, PATIENCE);
  }

  origin(): Origin {
    return this.#info;
  }

  protected take(report: Uint8Array, length: number): void {
    const { parsed, buttons, dataIndices } = this.#descriptor;
    const data = this.#data;
    this.#count[0] = dataIndices;
    if (parser().HidP_GetData(HidP_Input, data, this.#count, parsed, report, length) !== HIDP_STATUS_SUCCESS) return;
    this.#isHeard = true;
    this.#isDown.fill(0);
    for (let at = 0; at < this.#count[0]; at++) {
      const route = this.#routes[data[at * 2]! & 0xffff];
      if (route?.kind === 'button') this.#isDown[route.index] = 1;
      else if (route) this.#move(route, data[at * 2 + 1]!);
    }
    // The list has only the buttons that are down, and only those of this report.
    for (let at = 0; at < buttons.length; at++)
      if (buttons[at]!.reportId === report[0]) this.set('button', this.state.button, at, this.#isDown[at]!);
  }

  #move({ kind, index, control }: Route, bits: number): void {
    const unused = 32 - control.bits;
    const value = control.min < 0 ? (bits << unused) >> unused : bits;
    if (kind === 'hat') this.set('hat', this.state.hat, index, hatValue(value, control));
    else this.set('axis', this.state.axis, index, axisValue(value, control));
  }
}
