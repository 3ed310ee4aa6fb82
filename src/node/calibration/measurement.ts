import type { ControlName } from '../../portable/core/device.js';
import type { Hub, Watcher } from '../../portable/core/hub.js';
import type { Pad } from '../../portable/core/pad.js';
import { normalizeAxis, UNREPORTED } from '../../portable/vocabulary/raw-state.js';
import { type AnalogControl, type AxisLayout, type Calibration, type MeasuredAxis, mirrored } from './calibration.js';
import { AxisRangeRecorder, type Expectation } from './range-recorder.js';
import { type PadIdentity, saveCalibration } from './store.js';

/** A calibration that is being measured. It reads the pad, and keeps the process alive, until it is saved or cancelled. */
export interface Measurement {
  readonly deviceId: string;
  /** The pad has no serial number of its own, so on another port it is another pad. */
  readonly followsPort: boolean;
  /** While it is `resting` the player leaves the pad alone. Once it is `moving`, they move each control through its travel. */
  readonly phase: 'resting' | 'moving' | 'saved' | 'cancelled';
  /** From 0 to 1, which is when every control has been moved. */
  readonly progress: number;
  readonly controls: readonly { readonly name: ControlName; readonly progress: number }[];
  /** Stores the controls that were moved, and applies them at once. It rejects, and can be called again, if one is still held. */
  save(): Promise<Calibration>;
  cancel(): void;
}

/** A local device, as far as measuring it goes. */
export interface Measurable {
  readonly layout: AxisLayout;
  readonly padIdentity: PadIdentity;
  /** Its saved calibration seems to be another pad's. */
  readonly isCalibrationWithheld: boolean;
  expectationOf(control: AnalogControl): Expectation;
  /** Each is called after every report, whether or not a calibrated control shows a change. */
  readonly reportListeners: (() => void)[];
}

const REST_TIME = 1000;

/** A player who does not wait ends the rest with a move of this size, which began up to `LEAD_IN` earlier. */
const FIRST_MOVE = 0.25;
const LEAD_IN = 200;

export class Measuring implements Measurement {
  readonly deviceId: string;
  readonly followsPort: boolean;
  readonly #hub: Hub;
  readonly #pad: Pad;
  readonly #device: Measurable;
  readonly #layout: AxisLayout;
  readonly #saved: () => void;
  readonly #recorders: readonly (readonly [AnalogControl, AxisRangeRecorder])[];
  readonly #restsUntil = performance.now() + REST_TIME;
  readonly #watcher: Watcher = {
    demand: 'input',
    keepsAlive: true,
    // What has been measured of a pad that is lost can still be saved.
    disconnected: (pad) => void (pad === this.#pad && this.#hub.unwatch(this.#watcher)),
  };
  #phase: Measurement['phase'] = 'resting';

  constructor(hub: Hub, pad: Pad, device: Measurable, saved: () => void) {
    const [bySerial, byPort] = pad.device.parts.ids!();
    this.deviceId = pad.deviceId;
    this.followsPort = byPort === undefined || this.deviceId !== bySerial;
    [this.#hub, this.#pad, this.#device, this.#layout, this.#saved] = [hub, pad, device, device.layout, saved];
    this.#recorders = this.#layout.controls.map((control) => [
      control,
      new AxisRangeRecorder(device.expectationOf(control), this.#positionOf(control)),
    ]);
    device.reportListeners.push(this.#look);
    hub.watch(this.#watcher);
  }

  get phase(): Measurement['phase'] {
    this.#hub.poll();
    this.#followClock();
    return this.#phase;
  }

  get controls(): Measurement['controls'] {
    const isResting = this.phase === 'resting';
    return this.#recorders.map(([{ control }, { progress }]) => ({
      name: control,
      progress: isResting ? 0 : progress,
    }));
  }

  get progress(): number {
    const { controls } = this;
    return controls.reduce((sum, { progress }) => sum + progress, 0) / controls.length;
  }

  save(): Promise<Calibration> {
    return new Promise((resolve) => {
      if (this.#hasEnded) throw new Error(`save: the measurement has been ${this.#phase}`);
      this.#hub.poll();
      this.#followClock();
      const held = this.#recorders.flatMap(([{ control }, { restsWrongly }]) => (restsWrongly ? control : []));
      if (held.length > 0)
        throw new Error(
          `save: ${held.join(' and ')} did not come back to rest. Let go and save again, or if nothing is held, correct the mapping.`,
        );
      const { padIdentity, isCalibrationWithheld } = this.#device;
      resolve(saveCalibration(this.deviceId, padIdentity, this.#measured(), this.#layout, isCalibrationWithheld));
      this.#end('saved');
      this.#saved();
    });
  }

  cancel(): void {
    if (!this.#hasEnded) this.#end('cancelled');
  }

  get #hasEnded(): boolean {
    return this.#phase === 'saved' || this.#phase === 'cancelled';
  }

  #measured(): MeasuredAxis[] {
    const { numbering } = this.#layout;
    return this.#recorders.flatMap(([{ control, isInverted, index }, { travel }]) => {
      const found = this.#layout.usualControls().find((it) => it.index === index);
      const usual = found && { control: found.control, isInverted: found.isInverted };
      return travel ? { index, numbering, ...mirrored(travel, isInverted), control, isInverted, usual } : [];
    });
  }

  #positionOf({ index, isInverted }: AnalogControl): number | null {
    const raw = this.#pad.device.parts.raw!.axis[index]!;
    return raw === UNREPORTED ? null : normalizeAxis(raw) * (isInverted ? -1 : 1);
  }

  #followClock(): void {
    if (this.#phase !== 'resting' || performance.now() <= this.#restsUntil) return;
    this.#phase = 'moving';
    for (const [, recorder] of this.#recorders) recorder.hasRested = true;
  }

  readonly #look = (): void => {
    this.#followClock();
    const now = performance.now();
    for (const [control, recorder] of this.#recorders) {
      const position = this.#positionOf(control);
      if (position !== null) recorder.add(position, now, this.#phase === 'resting');
    }
    if (this.#phase !== 'resting' || !this.#recorders.some(([, { excursion }]) => excursion > FIRST_MOVE)) return;
    this.#phase = 'moving';
    for (const [, recorder] of this.#recorders) recorder.endRestAt(now - LEAD_IN);
  };

  #end(phase: 'saved' | 'cancelled'): void {
    const listeners = this.#device.reportListeners;
    this.#phase = phase;
    listeners.splice(listeners.indexOf(this.#look), 1);
    this.#hub.unwatch(this.#watcher);
  }
}
