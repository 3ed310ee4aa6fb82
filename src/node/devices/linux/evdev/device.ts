import { closeSync, constants } from 'node:fs';
import { tryTo } from '../../../../portable/util/debug.js';
import { Abs, connectionOf, TOUCHPAD_CLICK } from '../../../../portable/vocabulary/evdev-codes.js';
import type { Motors } from '../../../../portable/vocabulary/hardware.js';
import { createRawState, type RawState, UNREPORTED } from '../../../../portable/vocabulary/raw-state.js';
import type { Warn } from '../../../../portable/vocabulary/warning.js';
import type { DeviceIdentity, Origin } from '../../driver.js';
import { OpenDevice } from '../../open-device.js';
import { warnOfFirstRefusal } from '../../stop-on-exit.js';
import { SysfsBattery } from '../sys/battery.js';
import { type AxisInfo, EventKind, heldKeys, KEY_COUNT, openNode, readAxis } from '../sys/input.js';
import { type EvdevNode, mayAccess, originOf, parentOf, partsOf } from '../sys/sysfs.js';
import { permissionFix } from '../sys/udev.js';
import { BorrowedKeys, menuKeysOf, type Siblings } from './identity.js';
import { EvdevMotion } from './motion.js';
import { numberControls, type Route, routeAxes } from './numbering.js';
import { EvdevOutputs, findLights } from './outputs.js';
import type { EventSink, EventStream, EventStreams } from './stream.js';
import { Touchpad } from './touchpad.js';

/**
 * The kernel holds 0 for every axis until a device's first report, and many pads report only on a change. On a stick that
 * runs from 0 to 255, that would be fully up and left.
 */
export class FirstReport {
  /** The codes whose 0 says nothing yet. */
  readonly unreported: Set<number>;
  readonly #axes: ReadonlyMap<number, AxisInfo>;
  readonly #isUinput: boolean;
  readonly #expected: number;
  #centred = 0;
  #hasMoved = false;

  /** Null if the device has reported, or if 0 is a fine value for it. One axis at 0 is a stick that is held. */
  static awaitedBy(axes: ReadonlyMap<number, AxisInfo>, isUinput: boolean): FirstReport | null {
    const all = [...axes.values()];
    if (all.length < 2 || all.some(({ value }) => value !== 0)) return null;
    // evdev drops a report that changes nothing, so a pad whose sticks rest at 0 may stay silent. Its triggers are then taken to be released.
    const isSigned = (code: number): boolean => (axes.get(code)?.min ?? 0) < 0;
    const isAtRest = (code: number): boolean =>
      all[0]!.min < 0 && (code >= Abs.GAS || (isSigned(Abs.RX) && (code === Abs.Z || code === Abs.RZ)));
    const unreported = [...axes.keys()].filter((code) => !isSigned(code) && !isAtRest(code));
    return unreported.length > 0 ? new FirstReport(axes, unreported, isUinput) : null;
  }

  private constructor(axes: ReadonlyMap<number, AxisInfo>, unreported: readonly number[], isUinput: boolean) {
    this.#axes = axes;
    this.#isUinput = isUinput;
    this.unreported = new Set(unreported);
    this.#expected = Math.max(1, Math.min(this.unreported.size, 4) / 2);
  }

  note(code: number, value: number): void {
    this.#hasMoved ||= value !== 0 && this.#axes.has(code);
    if (!this.unreported.delete(code)) return;
    const { min, max } = this.#axes.get(code)!;
    if (Math.abs((value - min) / (max - min) - 0.5) < 0.15) this.#centred++;
  }

  /**
   * Whether the report was a whole one, so that an axis that it leaves at 0 really is there. Hardware sends all its axes at
   * once. A program may send one at a time, and shows a whole report by bringing the sticks to their centres.
   */
  endReport(): boolean {
    const isWhole = (this.#hasMoved && !this.#isUinput) || this.#centred >= this.#expected;
    this.#centred = 0;
    return isWhole || this.unreported.size === 0;
  }
}

const BATTERY_INTERVAL = 2000;

/** One open controller node, with its touchpad, sensors, lights and battery. */
export class EvdevDevice extends OpenDevice implements EventSink {
  readonly state: { -readonly [Kind in keyof RawState]: RawState[Kind] };
  readonly motors: Motors | null;
  override readonly wakesHost = true;
  readonly sysfsBattery: SysfsBattery | null;
  readonly #all: EventStreams;
  readonly #streams: EventStream[] = [];
  readonly #buttonOf = new Int16Array(KEY_COUNT).fill(-1);
  readonly #routes: readonly (Route | undefined)[];
  readonly #node: EvdevNode;
  readonly #outputs: EvdevOutputs;
  /** For each button, the number of the report that changed it last. */
  readonly #changedIn: number[] = [];
  #reportNumber = 0;
  #motion: EvdevMotion | undefined;
  #firstReport: FirstReport | null;

  constructor(identity: DeviceIdentity, node: EvdevNode, siblings: Siblings, all: EventStreams, warn: Warn) {
    super(identity);
    this.#all = all;
    this.#node = node;
    const isUinput = parentOf(node) === null;
    const isWritable = mayAccess(node.path, constants.W_OK);
    const fd = this.#open(node.path, isWritable ? constants.O_RDWR : constants.O_RDONLY, () => this);
    try {
      const axes = new Map(node.axes.map((code) => [code, readAxis(fd, code)]));
      const codes = numberControls(node.keys, axes);
      codes.button.forEach((code, button) => (this.#buttonOf[code] = button));
      this.#routes = routeAxes(codes, axes);
      this.codes = codes;
      this.state = createRawState(codes.button.length, codes.axis.length, codes.hat.length);
      // Pedals, which have no keys, do rest at 0.
      this.#firstReport =
        node.keys.length === 0
          ? null
          : FirstReport.awaitedBy(new Map(codes.axis.map((code) => [code, axes.get(code)!])), isUinput);
      this.readState();
      // The kernel holds 0 for everything until the hardware's first report.
      const isBlank = [...axes.values()].every(({ value }) => value === 0) && !this.state.button.includes(1);
      this.isHeard = isUinput || !isBlank;
    } catch (error) {
      this.#closeStreams();
      throw error;
    }

    const refused = warnOfFirstRefusal(identity.name, warn, isWritable ? undefined : permissionFix(node));
    const { motors, forces, extras } = (this.#outputs = new EvdevOutputs(
      node,
      fd,
      isWritable,
      this.scheduler,
      refused,
    ));
    this.motors = motors;
    if (extras?.readsBattery) this.sampleMs = BATTERY_INTERVAL;
    if (forces) this.hardware = { forces };
    this.connection = connectionOf(node.bus);
    this.sysfsBattery = isUinput ? null : new SysfsBattery(node, (battery) => this.setBattery(battery));
    this.adopt(siblings);
  }

  origin(): Origin {
    return originOf(this.#node);
  }

  /** Its input is read with all the others', by `EventStreams`. */
  poll(): boolean {
    this.sysfsBattery?.refreshSoon();
    this.scheduler.flush();
    return true;
  }

  override sample(): void {
    const battery = this.#outputs.extras?.readBattery();
    if (battery) this.setBattery(battery);
  }

  /** Takes up those of the pad's parts that it does not have yet. udev may allow them long after the pad itself. */
  adopt({ touchpad, motion, media }: Siblings): void {
    const features = (): string => [this.state.button.length, ...Object.keys(this.hardware)].join();
    const before = features();
    if (touchpad && this.touches === null) this.#openTouchpad(touchpad);
    for (const node of media) this.#borrowKeys(node);
    this.#motion ??= motion && new EvdevMotion(motion);
    const leds = partsOf(this.#node, 'leds').filter((led) => mayAccess(`${led}/brightness`, constants.W_OK));
    const throughHidraw = this.#outputs.extras?.hardware;
    this.hardware = {
      ...throughHidraw,
      // The kernel's report for a DualSense's lights stops its rumble, and ours does not.
      ...(leds.length > 0 && !throughHidraw?.setTrigger && findLights(leds)),
      ...this.hardware,
      ...(this.#motion && { motion: this.#motion.feed }),
    };
    this.heartbeat = this.#motion?.heartbeat ?? null;
    if (features() !== before) this.announceFeatures();
  }

  get isGone(): boolean {
    return this.#streams[0]!.isGone;
  }

  begin(time: number): void {
    this.time = time;
  }

  apply(kind: number, code: number, value: number): void {
    if (kind === EventKind.ABS) {
      this.#firstReport?.note(code, value);
      this.#setAxis(code, value);
    } else if (kind === EventKind.KEY) {
      // 2 is a repeat.
      this.#setButton(this.#buttonOf[code]!, value ? 1 : 0);
    } else if (kind === EventKind.SYN) {
      this.isHeard = true;
      if (this.#firstReport?.endReport()) {
        for (const unreported of this.#firstReport.unreported) this.#setAxis(unreported, 0);
        this.#firstReport = null;
      }
      this.#endReport();
    }
  }

  readState(): void {
    const { fd } = this.#streams[0]!;
    const held = heldKeys(fd);
    for (const code of this.#node.keys) this.apply(EventKind.KEY, code, Number(held.includes(code)));
    for (const code of this.#node.axes) {
      const { value } = readAxis(fd, code);
      if (value !== 0 || !this.#firstReport?.unreported.has(code)) this.apply(EventKind.ABS, code, value);
      else this.set('axis', this.state.axis, this.#routes[code]!.axis, UNREPORTED);
    }
    this.#endReport();
  }

  protected dispose(isGone: boolean): void {
    this.sysfsBattery?.close();
    this.#motion?.close();
    this.#closeStreams(this.#outputs.close(isGone));
  }

  #closeStreams(inUseUntil?: Promise<unknown> | null): void {
    for (const stream of this.#streams) this.#all.close(stream, inUseUntil);
  }

  #open(path: string, access: number, sinkFor: (fd: number) => EventSink): number {
    const fd = openNode(path, access);
    try {
      this.#streams.push(this.#all.add(fd, sinkFor(fd)));
      return fd;
    } catch (error) {
      closeSync(fd);
      throw error;
    }
  }

  /** Its click comes after every button that a mapping line can mean. It fails if the pad is going, which its own node will say. */
  #openTouchpad({ path }: EvdevNode): void {
    const button = this.state.button.length;
    const createTouchpad = (fd: number): Touchpad => {
      const touchpad = new Touchpad(fd, {
        begin: (time) => this.begin(time),
        touched: (touches) => this.setTouches(touches),
        clicked: (value) => {
          this.set('button', this.state.button, button, value);
          this.commit();
        },
      });
      touchpad.readState();
      return touchpad;
    };
    if (tryTo(`open the touchpad at ${path}`, () => this.#open(path, constants.O_RDONLY, createTouchpad)) !== null)
      this.#addButtons([TOUCHPAD_CLICK]);
  }

  /** The kernel makes a node of its own for a pad's media keys, among which its home button may be. */
  #borrowKeys(node: EvdevNode): void {
    const keys = menuKeysOf(node).filter((code) => this.#buttonOf[code] === -1);
    const sinkFor = (fd: number): EventSink => new BorrowedKeys(fd, keys, this);
    if (
      keys.length === 0 ||
      tryTo(`open ${node.path}`, () => this.#open(node.path, constants.O_RDONLY, sinkFor)) === null
    )
      return;
    keys.forEach((code, at) => (this.#buttonOf[code] = this.state.button.length + at));
    this.#addButtons(keys);
    this.codes = { ...this.codes!, borrowed: [...(this.codes!.borrowed ?? []), ...keys] };
  }

  #addButtons(added: readonly number[]): void {
    this.codes = { ...this.codes!, button: [...this.codes!.button, ...added] };
    this.state.button = Int32Array.of(...this.state.button, ...added.map(() => 0));
  }

  #setButton(button: number, value: number): void {
    if (button < 0 || this.state.button[button] === value) return;
    // A program behind a uinput device may write a whole tap before its SYN_REPORT.
    if (this.#changedIn[button] === this.#reportNumber) this.#endReport();
    this.#changedIn[button] = this.#reportNumber;
    this.set('button', this.state.button, button, value);
  }

  #endReport(): void {
    this.#reportNumber++;
    this.commit();
  }

  #setAxis(code: number, value: number): void {
    const route = this.#routes[code];
    if (!route) return;
    const { axis, hat } = this.state;
    if (route.axis >= 0) this.set('axis', axis, route.axis, route.toAxis(value));
    if (route.hat >= 0) this.set('hat', hat, route.hat, (hat[route.hat]! & route.keep) | route.toHat(value));
  }
}
