import type { OutputScheduler } from '../../../portable/outputs/scheduler.js';
import { BATTERY_LEVELS, batteryAt } from '../../../portable/vocabulary/battery.js';
import { Bus } from '../../../portable/vocabulary/evdev-codes.js';
import { createGuid } from '../../../portable/vocabulary/guid.js';
import type { Kind, MotorLevels, Motors } from '../../../portable/vocabulary/hardware.js';
import { createRawState, Hat } from '../../../portable/vocabulary/raw-state.js';
import type { Warn } from '../../../portable/vocabulary/warning.js';
import { bindWindows, type WindowsCall } from '../../ffi/windows-library.js';
import type { Found, Host } from '../backend.js';
import type { DeviceIdentity, Origin } from '../driver.js';
import { unlessIgnored } from '../environment.js';
import { displayName } from '../naming.js';
import { OpenDevice } from '../open-device.js';
import { type Refused, StopOnExit, warnOfFirstRefusal } from '../stop-on-exit.js';

/** The masks of XINPUT_GAMEPAD's buttons, in SDL's order. The last is the guide button. */
const BUTTONS = [0x1000, 0x2000, 0x4000, 0x8000, 0x100, 0x200, 0x20, 0x10, 0x40, 0x80, 0x400];

/** By the low four bits of the buttons: up, down, left and right. */
const hatOf = (bits: number): number =>
  (bits & 1 && Hat.up) | (bits & 2 && Hat.down) | (bits & 4 && Hat.left) | (bits & 8 && Hat.right);

const LAYOUT =
  'xinput,XInput Controller,a:b0,b:b1,x:b2,y:b3,leftshoulder:b4,rightshoulder:b5,back:b6,start:b7,leftstick:b8,' +
  'rightstick:b9,guide:b10,dpup:h0.1,dpright:h0.2,dpdown:h0.4,dpleft:h0.8,' +
  'leftx:a0,lefty:a1,lefttrigger:a2,rightx:a3,righty:a4,righttrigger:a5,';

const KIND_OF_SUBTYPE: Partial<Record<number, Kind>> = {
  2: 'wheel',
  3: 'arcade stick',
  4: 'flight stick',
  5: 'dance mat',
  6: 'guitar',
  7: 'guitar',
  8: 'drums',
  11: 'guitar',
  19: 'arcade stick',
};

/** What Windows calls a pad whose ids it does not give. */
const ANY_XINPUT_PAD = { vendorId: 0x045e, productId: 0x02a1, version: 0 };

const [BATTERY_TYPE_DISCONNECTED, BATTERY_TYPE_WIRED, BATTERY_TYPE_UNKNOWN] = [0, 1, 0xff];
const ERROR_DEVICE_NOT_CONNECTED = 1167;
const STATE_SIZE = 20;

export interface XInput {
  readonly getState: WindowsCall;
  readonly setState: WindowsCall;
  readonly getCapabilities: WindowsCall;
  readonly getCapabilitiesWithIds: WindowsCall | null;
  readonly getBattery: WindowsCall | null;
}

export function loadXInput(library: string): XInput | null {
  const bind = (name: string | number, numbers: number): WindowsCall | null =>
    bindWindows(library, name, [...Array<string>(numbers).fill('uint32'), 'void *']);
  // Two functions have ordinals and no names: the state with the guide button, and the capabilities with the USB ids.
  const getState = bind(100, 1) ?? bind('XInputGetState', 1);
  return (
    getState && {
      getState,
      setState: bind('XInputSetState', 1)!,
      getCapabilities: bind('XInputGetCapabilities', 2)!,
      getCapabilitiesWithIds: bind(108, 3),
      getBattery: bind('XInputGetBatteryInformation', 2),
    }
  );
}

/** Windows leaves the motors running after the process has gone. */
class XInputMotors extends StopOnExit implements Motors {
  readonly hasMain = true;
  readonly hasTriggers = false;
  readonly #send: (speeds: Uint16Array) => number;
  readonly #refused: Refused;

  constructor(scheduler: OutputScheduler, send: (speeds: Uint16Array) => number, refused: Refused) {
    super(scheduler);
    this.#send = send;
    this.#refused = refused;
  }

  set({ strongMagnitude, weakMagnitude }: MotorLevels): boolean {
    if (this.isClosed) return false;
    const isWanted = strongMagnitude + weakMagnitude > 0;
    if (!isWanted && !this.isGuarded) return true;
    this.guard();
    const status = this.#send(Uint16Array.of(Math.round(strongMagnitude * 0xffff), Math.round(weakMagnitude * 0xffff)));
    if (!isWanted) this.unguard();
    if (status === 0) return true;
    if (status !== ERROR_DEVICE_NOT_CONNECTED) this.#refused(`XInput gave error ${status}`);
    return false;
  }
}

class XInputDevice extends OpenDevice {
  readonly state = createRawState(BUTTONS.length, 6, 1);
  readonly motors: XInputMotors | null;
  /** XInput tells only the present state. One tick of Windows' timers is shorter than any tap. */
  override readonly sampleMs = 10;
  override readonly isSampledUnpolled = false;
  readonly #xinput: XInput;
  readonly #slot: number;
  /** An XINPUT_STATE: a packet number, the buttons, two trigger bytes and four axes. */
  readonly #report = new Int16Array(STATE_SIZE / 2);

  constructor(identity: DeviceIdentity, xinput: XInput, slot: number, hasMotors: boolean, warn: Warn) {
    super(identity);
    this.#xinput = xinput;
    this.#slot = slot;
    const refused = warnOfFirstRefusal(identity.name, warn);
    this.motors = hasMotors
      ? new XInputMotors(this.scheduler, (speeds) => xinput.setState(slot, speeds), refused)
      : null;
    this.poll();
    this.readBattery();
  }

  poll(): boolean {
    if (!this.isOpen) return true;
    const report = this.#report;
    if (this.#xinput.getState(this.#slot, report) !== 0) return false;
    const { button, axis, hat } = this.state;
    const [buttons, triggers] = [report[2]!, report[3]!];
    for (let at = 0; at < BUTTONS.length; at++) this.set('button', button, at, buttons & BUTTONS[at]! ? 1 : 0);
    this.set('hat', hat, 0, hatOf(buttons));
    for (let side = 0; side < 2; side++) {
      const up = report[5 + side * 2]!;
      this.set('axis', axis, side * 3, report[4 + side * 2]!);
      this.set('axis', axis, side * 3 + 1, up === 0 ? 0 : ~up);
      this.set('axis', axis, side * 3 + 2, ((triggers >> (side * 8)) & 0xff) * 257 - 32768);
    }
    this.commit();
    return true;
  }

  /** XInput tells neither a serial number nor a port. */
  origin(): Origin {
    return { serial: '', port: `XInput ${this.#slot}` };
  }

  protected dispose(): void {
    // The slot may be back before we hear of it, so a pad that seems gone is told to stop too.
    this.motors?.close(false);
  }

  readBattery(): void {
    const answer = new Uint8Array(2);
    if (this.#xinput.getBattery?.(this.#slot, 0, answer) !== 0) return;
    const [type, level = 0] = answer;
    const isKnown = type !== BATTERY_TYPE_DISCONNECTED && type !== BATTERY_TYPE_UNKNOWN;
    this.setBattery(
      batteryAt(type === BATTERY_TYPE_WIRED ? 'wired' : isKnown ? (BATTERY_LEVELS[level] ?? null) : null),
    );
  }
}

/** Null if the slot is empty. */
export function identifySlot(xinput: XInput, slot: number, warn: Warn): Found | null {
  // An XINPUT_CAPABILITIES, which the unnamed function follows with the ids.
  const answer = Buffer.alloc(32);
  if (xinput.getCapabilitiesWithIds?.(1, slot, 0, answer) !== 0 && xinput.getCapabilities(slot, 0, answer) !== 0)
    return null;
  const [vendorId, productId, version] = [answer.readUInt16LE(20), answer.readUInt16LE(22), answer.readUInt16LE(24)];
  const ids = vendorId && productId ? { vendorId, productId, version } : ANY_XINPUT_PAD;
  const [name, subtype] = [`XInput Controller #${slot + 1}`, answer[1]!];
  const identity: DeviceIdentity = {
    name: displayName({ ...ids, name }),
    guid: createGuid({ ...ids, bus: Bus.USB }, Buffer.from(name), 'x'.charCodeAt(0) | (subtype << 8)),
    vendorId: ids.vendorId,
    productId: ids.productId,
    family: 'xbox',
    kind: KIND_OF_SUBTYPE[subtype],
    builtInMapping: LAYOUT,
    evdev: null,
  };
  // Many pads and adapters rumble although their capabilities have no motors, which are believed only of an instrument.
  const hasMotors = answer.readUInt32LE(16) !== 0 || !['dance mat', 'guitar', 'drums'].includes(identity.kind ?? '');
  return { identity, open: () => new XInputDevice(identity, xinput, slot, hasMotors, warn) };
}

const SLOTS = [0, 1, 2, 3];
const ERROR_SUCCESS = 0;

/** Lists XInput's four pads. An empty slot can take milliseconds to answer, so after the start another thread asks. */
export function listSlots(xinput: XInput, host: Host): void {
  const deviceIn = (slot: number): XInputDevice | null => host.deviceOf(slot) as XInputDevice | null;
  const list = (statuses: readonly (number | null)[]): void => {
    const present = new Map<number, () => Found | null>();
    for (const slot of SLOTS) {
      const found = statuses[slot] === ERROR_SUCCESS ? identifySlot(xinput, slot, host.warn) : null;
      if (found || deviceIn(slot)) present.set(slot, () => unlessIgnored(found));
      deviceIn(slot)?.readBattery();
    }
    host.list('xinput', present);
  };
  const askLater = async (): Promise<void> => {
    const statuses: (number | null)[] = [];
    for (const slot of SLOTS)
      statuses.push(deviceIn(slot) ? null : await xinput.getState.later(slot, new Uint8Array(STATE_SIZE)));
    list(statuses);
  };
  if (host.isStarting) list(SLOTS.map((slot) => xinput.getState(slot, new Uint8Array(STATE_SIZE))));
  else void askLater();
}
