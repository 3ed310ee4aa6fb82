import { aBoolean, anInteger, checkOptions, invalid, listOf } from '../../portable/checks/arguments.js';
import type { CombinedGamepad, CombineOptions } from '../../portable/combine/combination.js';
import type { Hub } from '../../portable/core/hub.js';
import type { Pad } from '../../portable/core/pad.js';
import type { Calibration } from '../calibration/calibration.js';
import type { Measurement } from '../calibration/measurement.js';
import { CompatibleManager, openManagers } from './compatible-manager.js';
import type { LocalDevices } from './local-devices.js';
import { loadMapping } from './on-demand.js';

/** @internal */
export interface Parts {
  readonly hub: Hub;
  readonly devices: LocalDevices;
}

function recalibrateAll(): void {
  for (const manager of openManagers) manager.recalibrate();
}

/** The methods of a manager that fit pads to their players. */
export abstract class FittingManager extends CompatibleManager {
  /** @internal */
  protected abstract get parts(): Parts;

  /**
   * Starts to measure where the pad's sticks, triggers and pedals rest, and how far they reach.
   *
   * @example
   * const measuring = manager.calibrate(0);
   * manager.once('buttondown', () => measuring.save());
   */
  calibrate(index: number): Measurement {
    const { hub, devices } = this.parts;
    const pad = this.#connected(index, 'calibrate: index');
    const mapped = devices.mappedAs(pad.device);
    if (!mapped)
      throw new Error(
        `calibrate: pad ${index} is virtual, combined or received. Calibrate the hardware that it stands for.`,
      );
    if (mapped.layout.controls.length === 0)
      throw new Error(`calibrate: pad ${index} has no stick, trigger or other axis`);
    return new (loadMapping().Measuring)(hub, pad, mapped, recalibrateAll);
  }

  /** This user's saved calibrations, also those of pads that are not connected. */
  listCalibrations(): Calibration[] {
    return loadMapping().listCalibrations(this.parts.hub.warn);
  }

  /** Deletes a saved calibration, and says whether there was one. The pad reads as it did before at once. */
  removeCalibration(deviceId: string): boolean {
    const wasThere = loadMapping().removeCalibration(deviceId);
    recalibrateAll();
    return wasThere;
  }

  /**
   * Lists one pad in place of several. The first keeps its controls' places, and the others' follow as extras.
   *
   * @example
   * const cockpit = manager.combine([0, 1]);
   * console.log(cockpit.nameOf(1, 'leftY'));
   */
  combine(indices: readonly number[], options?: CombineOptions): CombinedGamepad {
    const checked = checkOptions('combine', options, { overlap: aBoolean });
    const pads = listOf((index, subject) => this.#connected(index as number, subject))(indices, 'combine: indices');
    if (pads.length < 2 || new Set(pads).size < pads.length)
      throw invalid('combine: indices', 'those of two or more different pads', indices);
    return new (loadMapping().Combination)(this.parts.hub, pads, checked);
  }

  /** @internal Reads each pad's calibration again. */
  recalibrate(): void {
    this.parts.hub.poll();
    this.parts.devices.recalibrate();
  }

  #connected(index: number, subject: string): Pad {
    const { hub } = this.parts;
    anInteger(0)(index, subject);
    hub.poll();
    if (!hub.slots[index]) throw new RangeError(`${subject} is ${index}, where no pad is connected`);
    return hub.slots[index];
  }
}
