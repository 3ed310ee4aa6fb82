import { closeSync, constants } from 'node:fs';
import { debugFailure } from '../../../../portable/checks/debug.js';
import { causeOf } from '../../../../portable/checks/text.js';
import { connectionOf, Feedback, TOUCHPAD_CLICK } from '../../../../portable/vocabulary/evdev-codes.js';
import type { Motors } from '../../../../portable/vocabulary/hardware.js';
import { createRawState, type RawState, UNREPORTED } from '../../../../portable/vocabulary/raw-state.js';
import type { Warn } from '../../../../portable/vocabulary/warning.js';
import { type EvdevNode, mayAccess, originOf, parentOf, partsOf } from '../sys/sysfs.js';
import { EventKind, heldKeys, KEY_COUNT, openNode, readAxis } from '../sys/input.js';
import type { DeviceIdentity, Origin } from '../../driver.js';
import { OpenDevice } from '../../open-device.js';
import { warnOfFirstRefusal } from '../../outputs.js';
import { EffectSlot } from './effect-slot.js';
import { EvdevForces } from './forces.js';
import type { Siblings } from './identity.js';
import { findLights } from './lights.js';
import { permissionFix } from './permissions.js';
import type { EventSink, EventStream, EventStreams } from './stream.js';
import { SysfsBattery } from '../sys/battery.js';
import { FirstReport } from './first-report.js';
import { HidrawExtras } from '../hidraw/extras.js';
import { EvdevMotion } from './motion.js';
import { EvdevMotors } from './motors.js';
import { numberControls, type Route, routeAxes } from './numbering.js';
import { Touchpad } from './touchpad.js';

const BATTERY_INTERVAL = 2000;

/** Every pad that rumbles offers periodic effects too, which the kernel only imitates. */
const FORCES: readonly number[] = [Feedback.CONSTANT, Feedback.SPRING, Feedback.DAMPER];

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
  readonly #slots: EffectSlot[] = [];
  readonly #kernelMotors: EvdevMotors | null;
  readonly #forces: EvdevForces | null;
  readonly #extras: HidrawExtras | null;
  /** For each button, the number of the report that changed it last. */
  readonly #changedIn: number[] = [];
  #reportNumber = 0;
  #motion: EvdevMotion | undefined;
  #firstReport: FirstReport | null;

  constructor(identity: DeviceIdentity, node: EvdevNode, siblings: Siblings, all: EventStreams, warn: Warn) {
    super(identity);
    this.#all = all;
    this.#node = node;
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
          : FirstReport.awaitedBy(new Map(codes.axis.map((code) => [code, axes.get(code)!])));
      this.readState();
    } catch (error) {
      this.#closeStreams();
      throw error;
    }

    const refused = warnOfFirstRefusal(identity.name, warn, isWritable ? undefined : permissionFix(node.path));
    const isUinput = parentOf(node) === null;
    const createSlot = (): EffectSlot => {
      // A file descriptor that may not be written refuses at once, and nothing is to wait for that.
      const slot = new EffectSlot(fd, isUinput && isWritable, (error) => {
        // An unplugged device refuses too, before we hear that it is gone.
        if ((error as NodeJS.ErrnoException).code === 'ENODEV') debugFailure('play an effect', error);
        else refused(causeOf(error));
      });
      this.#slots.push(slot);
      return slot;
    };
    this.#kernelMotors = EvdevMotors.canPlay(node) ? new EvdevMotors(node, createSlot) : null;
    this.#extras = isUinput ? null : HidrawExtras.find(node, refused);
    this.motors = this.#extras?.addTo(this.#kernelMotors) ?? this.#kernelMotors;
    if (this.#extras?.readsBattery) this.sampleMs = BATTERY_INTERVAL;
    this.#forces = node.feedback.some((code) => FORCES.includes(code)) ? new EvdevForces(node, createSlot) : null;
    if (this.#forces) this.hardware = { forces: this.#forces };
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
    return true;
  }

  override sample(): void {
    const battery = this.#extras?.readBattery();
    if (battery) this.setBattery(battery);
  }

  /** Takes up those of the pad's parts that it does not have yet. udev may allow them long after the pad itself. */
  adopt({ touchpad, motion }: Siblings): void {
    const features = (): string => [this.touches !== null, ...Object.keys(this.hardware)].join();
    const before = features();
    if (touchpad && this.touches === null) this.#openTouchpad(touchpad);
    this.#motion ??= motion && new EvdevMotion(motion);
    const leds = partsOf(this.#node, 'leds').filter((led) => mayAccess(`${led}/brightness`, constants.W_OK));
    this.hardware = {
      ...this.#extras?.hardware,
      ...(leds.length > 0 && findLights(leds)),
      ...this.hardware,
      ...(this.#motion && { motion: this.#motion.feed }),
    };
    this.isContinuous = this.#motion?.isContinuous ?? false;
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
      else this.set('axis', this.state.axis, this.#routes[code]!.index, UNREPORTED);
    }
    this.#endReport();
  }

  protected dispose(isGone: boolean): void {
    this.#extras?.close(isGone);
    this.sysfsBattery?.close();
    this.#motion?.close();
    this.#kernelMotors?.close();
    this.#forces?.close();
    const unsettled = this.#slots.flatMap(({ settled }) => settled ?? []);
    this.#closeStreams(unsettled.length > 0 ? Promise.all(unsettled) : null);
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

  /** Its click comes after every button that a mapping line can mean. */
  #openTouchpad({ path }: EvdevNode): void {
    const codes = this.codes!;
    const button = codes.button.length;
    try {
      this.#open(path, constants.O_RDONLY, (fd) => {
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
      });
    } catch (error) {
      // The pad is going, which its own node will say.
      debugFailure(`open the touchpad at ${path}`, error);
      return;
    }
    this.codes = { ...codes, button: [...codes.button, TOUCHPAD_CLICK] };
    this.state.button = Int32Array.of(...this.state.button, 0);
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
    if (route.keep === 0) this.set('axis', axis, route.index, route.scale(value));
    else this.set('hat', hat, route.index, (hat[route.index]! & route.keep) | route.scale(value));
  }
}
