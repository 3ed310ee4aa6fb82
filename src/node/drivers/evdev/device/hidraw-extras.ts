import { constants } from 'node:fs';
import type { Aside } from '#hidraw';
import { usbId } from '../../../../portable/checks/text.js';
import type { Battery } from '../../../../portable/vocabulary/battery.js';
import { type DeviceHardware, MICROSOFT, type Motors, SONY } from '../../../../portable/vocabulary/hardware.js';
import { type EvdevNode, mayAccess } from '../../../linux/device-info.js';
import { type HidrawNode, hidrawOf } from '../../../linux/hidraw.js';
import { DUALSENSE_IDS } from '../../known-pads.js';
import type { Refused } from '../../rumble-refusal.js';
import { forHidraw } from '../hidraw-on-demand.js';

const DUALSHOCK_4 = /^054c:(05c4|09cc|0ba0)$/;
const XBOX_ON_BLUETOOTH = /^045e:(02e0|02fd|0b05|0b13|0b20|0b22)$/;

/** What a pad's kernel driver lacks, or leaves to root, and its hidraw node offers. */
export class HidrawExtras {
  readonly #node: HidrawNode;
  readonly #refused: Refused;
  /** Undefined until it is needed. */
  #aside: Aside | null | undefined;

  /** Null for a pad that has nothing to gain, or whose node may not be opened. */
  static find(pad: EvdevNode, refused: Refused): HidrawExtras | null {
    const node = pad.vendorId === SONY || pad.vendorId === MICROSOFT ? hidrawOf(pad) : null;
    const isKnown = node && [DUALSENSE_IDS, DUALSHOCK_4, XBOX_ON_BLUETOOTH].some((ids) => ids.test(usbId(node)));
    return isKnown && mayAccess(node.path, constants.R_OK | constants.W_OK) ? new HidrawExtras(node, refused) : null;
  }

  private constructor(node: HidrawNode, refused: Refused) {
    this.#node = node;
    this.#refused = refused;
  }

  get hardware(): DeviceHardware {
    const setLed: DeviceHardware['setLed'] = (...color) => this.#outputs?.setLed(...color);
    if (!DUALSENSE_IDS.test(usbId(this.#node))) return DUALSHOCK_4.test(usbId(this.#node)) ? { setLed } : {};
    return {
      setLed,
      setPlayer: (player) => this.#outputs?.setPlayer(player),
      setTrigger: (side, effect) => this.#outputs?.setTrigger(side, effect),
    };
  }

  /** An Xbox pad gains its trigger motors and its battery. The main motors stay with the kernel, which stops them on a kill. */
  addTo(main: Motors | null, onBattery: (battery: Battery) => void): Motors | null {
    if (!main || !XBOX_ON_BLUETOOTH.test(usbId(this.#node))) return main;
    const outputs = (this.#aside = forHidraw().openAside(this.#node, this.#refused, onBattery))?.outputs;
    if (!outputs) return main;
    return {
      hasMain: true,
      hasTriggers: true,
      set(levels, duration, refusedLater) {
        const triggers = outputs.setMotors({ ...levels, strongMagnitude: 0, weakMagnitude: 0 }, duration);
        return main.set(levels, duration, refusedLater) && triggers;
      },
    };
  }

  close(isGone: boolean): void {
    this.#aside?.close(isGone);
    this.#aside = null;
  }

  get #outputs(): Aside['outputs'] | undefined {
    if (this.#aside === undefined) this.#aside = forHidraw().openAside(this.#node, this.#refused);
    return this.#aside?.outputs;
  }
}
