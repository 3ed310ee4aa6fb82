import type { ControlName } from '../../portable/core/device.js';
import type { Hub } from '../../portable/core/hub.js';
import type { Pad } from '../../portable/core/pad.js';
import type { Watcher } from '../../portable/core/watcher.js';
import { normalizeAxis, UNREPORTED } from '../../portable/vocabulary/raw-state.js';
import type { AnalogControl } from './axes.js';
import type { Calibration } from './calibration.js';
import { Gauge } from './gauge.js';
import { saveCalibration } from './store.js';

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
  /** Stores the controls that were moved, and applies them at once. */
  save(): Promise<Calibration>;
  cancel(): void;
}

/** A local device, as far as measuring it goes. */
export interface Measurable {
  readonly analogControls: readonly AnalogControl[];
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
  readonly #listeners: Measurable['reportListeners'];
  readonly #saved: () => void;
  readonly #gauges: readonly Gauge[];
  readonly #restsUntil = performance.now() + REST_TIME;
  readonly #watcher: Watcher = {
    demand: 'input',
    keepsAlive: true,
    // What has been measured of a pad that is lost can still be saved.
    disconnected: (pad) => void (pad === this.#pad && this.#hub.unwatch(this.#watcher)),
  };
  #phase: Measurement['phase'] = 'resting';

  constructor(hub: Hub, pad: Pad, { analogControls, reportListeners }: Measurable, saved: () => void) {
    const { parts, rests, axisNames } = pad.device;
    const [bySerial, byPort] = parts.ids!();
    this.deviceId = pad.deviceId;
    this.followsPort = byPort === undefined || this.deviceId !== bySerial;
    [this.#hub, this.#pad, this.#listeners, this.#saved] = [hub, pad, reportListeners, saved];
    const restOf = ({ kind, name }: AnalogControl): number =>
      kind === 'trigger' ? -1 : rests[axisNames.findIndex((it) => it === name)]!;
    this.#gauges = analogControls.map((control) => new Gauge(control, restOf(control)));
    this.#look();
    reportListeners.push(this.#look);
    hub.watch(this.#watcher);
  }

  get phase(): Measurement['phase'] {
    this.#hub.poll();
    if (this.#phase === 'resting' && performance.now() > this.#restsUntil) this.#phase = 'moving';
    return this.#phase;
  }

  get controls(): Measurement['controls'] {
    const isResting = this.phase === 'resting';
    return this.#gauges.map(({ control, progress }) => ({ name: control.name, progress: isResting ? 0 : progress }));
  }

  get progress(): number {
    const { controls } = this;
    return controls.reduce((sum, { progress }) => sum + progress, 0) / controls.length;
  }

  save(): Promise<Calibration> {
    return new Promise((resolve) => {
      if (this.#hasEnded) throw new Error(`save: the measurement has been ${this.#phase}`);
      this.#hub.poll();
      const moved = this.#gauges.flatMap(({ control, travel }) => (travel ? [[control.name, travel] as const] : []));
      const { name } = this.#pad.device.details;
      resolve(saveCalibration({ deviceId: this.deviceId, name, controls: Object.fromEntries(moved) }));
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

  readonly #look = (): void => {
    const [now, { axis }] = [performance.now(), this.#pad.device.parts.raw!];
    const isResting = this.#phase === 'resting' && now <= this.#restsUntil;
    for (const gauge of this.#gauges) {
      const { index, sign } = gauge.control;
      if (axis[index] !== UNREPORTED) gauge.add(sign * normalizeAxis(axis[index]!), now, isResting);
    }
    if (this.#phase !== 'resting' || !this.#gauges.some(({ excursion }) => excursion > FIRST_MOVE)) return;
    this.#phase = 'moving';
    for (const gauge of this.#gauges) gauge.endRestAt(now - LEAD_IN);
  };

  #end(phase: 'saved' | 'cancelled'): void {
    this.#phase = phase;
    this.#listeners.splice(this.#listeners.indexOf(this.#look), 1);
    this.#hub.unwatch(this.#watcher);
  }
}
