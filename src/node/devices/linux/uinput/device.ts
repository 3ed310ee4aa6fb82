import { closeSync, constants, openSync, readdirSync } from 'node:fs';
import { causeOf } from '../../../../portable/util/text.js';
import { type EvdevInfo, Feedback } from '../../../../portable/vocabulary/evdev-codes.js';
import { EventKind, writeEvents } from '../sys/input.js';
import { ioctl } from '../sys/libc.js';
import { ABS_SETUP_SIZE, type EffectListener, Request, serveFeedback, SETUP_SIZE, SYSNAME_SIZE } from './feedback.js';

export interface UinputAxis {
  readonly code: number;
  readonly min: number;
  readonly max: number;
  readonly value: number;
  readonly flat?: number;
}

export interface UinputSpec extends Pick<EvdevInfo, 'name' | 'bus' | 'vendorId' | 'productId' | 'version' | 'keys'> {
  readonly axes: readonly UinputAxis[];
  readonly relativeAxes?: readonly number[];
  readonly properties?: readonly number[];
}

export type UinputEvent = readonly [kind: 'key' | 'axis', code: number, value: number];

const MAX_EFFECTS = 16;

export function openUinput(): number {
  if (process.platform !== 'linux') throw new Error('A pad for the whole system needs uinput, which only Linux has.');
  try {
    return openSync('/dev/uinput', constants.O_RDWR | constants.O_NONBLOCK);
  } catch (error) {
    const fix = ['EACCES', 'EPERM'].includes((error as NodeJS.ErrnoException).code ?? '')
      ? 'Allow it with "sudo setfacl -m u:$USER:rw /dev/uinput", or for good with a udev rule.'
      : 'Load the module with "sudo modprobe uinput"; a container also needs the device passed in.';
    throw new Error(`Cannot make a pad for the whole system: ${causeOf(error)}. ${fix}`, { cause: error });
  }
}

function describeDevice(fd: number, spec: UinputSpec, hasRumble: boolean): void {
  if (spec.keys.length > 0) ioctl(fd, Request.UI_SET_EVBIT, EventKind.KEY);
  for (const code of spec.keys) ioctl(fd, Request.UI_SET_KEYBIT, code);
  for (const property of spec.properties ?? []) ioctl(fd, Request.UI_SET_PROPBIT, property);
  if (spec.relativeAxes?.length) ioctl(fd, Request.UI_SET_EVBIT, EventKind.REL);
  for (const code of spec.relativeAxes ?? []) ioctl(fd, Request.UI_SET_RELBIT, code);
  if (spec.axes.length > 0) ioctl(fd, Request.UI_SET_EVBIT, EventKind.ABS);
  for (const { code, value, min, max, flat = 0 } of spec.axes) {
    const axis = Buffer.alloc(ABS_SETUP_SIZE);
    [code, value, min, max, 0, flat].forEach((field, at) => axis.writeInt32LE(field, at * 4));
    ioctl(fd, Request.UI_ABS_SETUP, axis);
  }
  if (hasRumble) {
    ioctl(fd, Request.UI_SET_EVBIT, EventKind.FF);
    ioctl(fd, Request.UI_SET_FFBIT, Feedback.RUMBLE);
  }
  const setup = Buffer.alloc(SETUP_SIZE);
  [spec.bus, spec.vendorId, spec.productId, spec.version].forEach((field, at) => setup.writeUInt16LE(field, at * 2));
  setup.write(spec.name, 8, 79);
  setup.writeUInt32LE(hasRumble ? MAX_EFFECTS : 0, 88);
  ioctl(fd, Request.UI_DEV_SETUP, setup);
}

/** An input device in the kernel. It goes away with the process. */
export class UinputDevice {
  readonly #hasRumble: boolean;
  #fd: number | null = openUinput();

  /** The device has a motor if there is a listener for its effects. */
  static async create(spec: UinputSpec, onEffect?: EffectListener): Promise<UinputDevice> {
    const device = new UinputDevice(onEffect !== undefined);
    const fd = device.#fd!;
    try {
      describeDevice(fd, spec, device.#hasRumble);
      // Starts the thread first, so that the device is never without somebody to answer for it.
      if (onEffect) await serveFeedback(fd, null);
      ioctl(fd, Request.UI_DEV_CREATE);
      if (onEffect) await serveFeedback(fd, onEffect);
      return device;
    } catch (error) {
      closeSync(fd);
      throw error;
    }
  }

  private constructor(hasRumble: boolean) {
    this.#hasRumble = hasRumble;
  }

  /** Its node in /dev/input. */
  get path(): string {
    const name = Buffer.alloc(SYSNAME_SIZE);
    ioctl(this.#fd ?? -1, Request.UI_GET_SYSNAME, name);
    const children = readdirSync(`/sys/class/input/${name.toString('utf8', 0, name.indexOf(0))}`);
    return `/dev/input/${children.find((child) => child.startsWith('event'))}`;
  }

  /** Sends the events as one report. */
  report(...events: readonly UinputEvent[]): void {
    if (this.#fd === null) return;
    const coded = events.map(([kind, ...rest]) => [kind === 'key' ? EventKind.KEY : EventKind.ABS, ...rest] as const);
    writeEvents(this.#fd, [...coded, [EventKind.SYN, 0, 0]]);
  }

  /** The device is gone when this returns; the promise covers the tidying up. */
  async destroy(): Promise<void> {
    const fd = this.#fd;
    if (fd === null) return;
    this.#fd = null;
    ioctl(fd, Request.UI_DEV_DESTROY);
    if (this.#hasRumble) await serveFeedback(fd, null);
    closeSync(fd);
  }
}
