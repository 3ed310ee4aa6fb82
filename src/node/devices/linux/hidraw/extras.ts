import { constants } from 'node:fs';
import type { Codec } from '../../../../portable/hid/codec.js';
import { type CodecModel, findCodecModel, stopReportOf } from '../../../../portable/hid/protocols.js';
import { findModel } from '../../../../portable/models.js';
import type { OutputScheduler } from '../../../../portable/outputs/scheduler.js';
import { tryTo } from '../../../../portable/util/debug.js';
import type { Battery } from '../../../../portable/vocabulary/battery.js';
import { Bus } from '../../../../portable/vocabulary/evdev-codes.js';
import { type DeviceHardware, type Motors, MOTORS_OFF } from '../../../../portable/vocabulary/hardware.js';
import { CodecOutputs } from '../../hid/codec-outputs.js';
import { READ_SIZE } from '../../hid/link.js';
import type { Refused } from '../../stop-on-exit.js';
import { type EvdevNode, mayAccess } from '../sys/sysfs.js';
import { HidrawLink } from './link.js';
import { type HidrawNode, hidrawOf } from './nodes.js';

interface Channel {
  readonly link: HidrawLink;
  readonly codec: Codec;
  readonly outputs: CodecOutputs;
}

/** What a pad's kernel driver lacks, or leaves to root, and its hidraw node offers. */
export class HidrawExtras {
  readonly #node: HidrawNode;
  readonly #model: CodecModel;
  readonly #refused: Refused;
  readonly #scheduler: OutputScheduler;
  /** Undefined until it is needed, and null if it did not open or has been closed. */
  #channel: Channel | null | undefined;

  /** Null for a pad that has nothing to gain, or whose node may not be opened. hid-nintendo and hid-sony lack nothing. */
  static find(pad: EvdevNode, scheduler: OutputScheduler, refused: Refused): HidrawExtras | null {
    const protocol = findModel(pad)?.protocol;
    const node = ['dualSense', 'dualShock4', 'xboxBluetooth'].includes(protocol!) && hidrawOf(pad);
    if (!node || !mayAccess(node.path, constants.R_OK | constants.W_OK)) return null;
    return new HidrawExtras(node, findCodecModel(pad)!, scheduler, refused);
  }

  private constructor(node: HidrawNode, model: CodecModel, scheduler: OutputScheduler, refused: Refused) {
    this.#scheduler = scheduler;
    this.#node = node;
    this.#model = model;
    this.#refused = refused;
  }

  get hardware(): DeviceHardware {
    const setLed: DeviceHardware['setLed'] = (...color) => this.#open()?.outputs.setLed(...color);
    if (this.#model.protocol !== 'dualSense') return this.#model.abilities.includes('color') ? { setLed } : {};
    return {
      setLed,
      setPlayer: (player) => this.#open()?.outputs.setPlayer(player),
      setTrigger: (side, effect) => this.#open()?.outputs.setTrigger(side, effect),
    };
  }

  /** The kernel misreads an Xbox pad's battery, so its reports are read here too. */
  get readsBattery(): boolean {
    return this.#model.protocol === 'xboxBluetooth';
  }

  /** An Xbox pad gains its trigger motors. The main motors stay with the kernel, which stops them on a kill. */
  addTo(main: Motors): Motors {
    const outputs = this.#model.abilities.includes('triggerMotors') ? this.#open()?.outputs : undefined;
    return {
      hasMain: true,
      hasTriggers: outputs !== undefined,
      gap: main.gap,
      set: (levels, duration, refusedLater) => {
        // The report names only the triggers, and has the main levels too for the clones that set all four.
        const triggers = outputs?.setMotors(
          levels.leftTrigger + levels.rightTrigger > 0 ? levels : MOTORS_OFF,
          duration,
        );
        return main.set(levels, duration, refusedLater) && triggers !== false;
      },
    };
  }

  /** Null until the pad has told it. */
  readBattery(): Battery | null {
    if (!this.#channel) return null;
    const { link, codec } = this.#channel;
    const report = new Uint8Array(READ_SIZE);
    for (let length; (length = link.read(report)) > 0;) codec.decode(report, length);
    return codec.state.battery.level && codec.state.battery;
  }

  close(isGone: boolean): void {
    this.#channel?.outputs.close(isGone);
    this.#channel?.link.close();
    this.#channel = null;
  }

  #open(): Channel | null {
    if (this.#channel !== undefined) return this.#channel;
    const [{ path, bus }, { extras }] = [this.#node, this.#model];
    const link = tryTo(`open ${path}`, () => new HidrawLink(path));
    const isBluetooth = bus === Bus.BLUETOOTH;
    const codec = new this.#model.Codec({
      extras,
      isBluetooth,
      hasKernelDriver: true,
      kernelsMotors: () => this.#scheduler.levels,
      now: () => performance.now(),
    });
    if (!link) return (this.#channel = null);
    const outputs = new CodecOutputs(this.#scheduler, codec, link, this.#refused);
    outputs.guardian = link.createGuardian(() => stopReportOf(this.#model, { isBluetooth, hasKernelDriver: true }));
    return (this.#channel = { link, codec, outputs });
  }
}
