import { hex4 } from '../../../portable/checks/text.js';
import { Bus } from '../../../portable/vocabulary/evdev-codes.js';
import { createGuid } from '../../../portable/vocabulary/guid.js';
import { createRawState, type RawState } from '../../../portable/vocabulary/raw-state.js';
import type { DeviceIdentity } from '../driver.js';
import { displayName, familyOf } from '../known-pads.js';
import { bindWindows, PolledDevice, type Slots, wideText, type WindowsCall } from './library.js';

/** A JOYINFOEX is 13 words, and a JOYCAPSW 728 bytes. */
const INFO_WORDS = 13;
const CAPS_SIZE = 728;
const Info = { size: 0, flags: 1, buttons: 8, pov: 10 } as const;
const Caps = { vendorId: 0, productId: 2, name: 4, buttons: 92, flags: 128 } as const;
const HAS_POV = 0x10;

/** Every control, and the hat in hundredths of a degree. */
const RETURN_ALL = 0x2ff;

/**
 * X, Y, Z, V, U and R: the word of each in JOYINFOEX, the offset of its range in JOYCAPSW, and the flag that says it
 * exists. That is SDL's order where V, U and R are Rx, Ry and Rz, as on most pads. WinMM does not say if they are.
 */
const AXES_IN_ORDER = [
  { word: 2, range: 68, flag: 0 },
  { word: 3, range: 76, flag: 0 },
  { word: 4, range: 84, flag: 0x1 },
  { word: 7, range: 120, flag: 0x8 },
  { word: 6, range: 112, flag: 0x4 },
  { word: 5, range: 104, flag: 0x2 },
];

/** Clockwise from up. */
const HAT_POSITIONS = [1, 3, 2, 6, 4, 12, 8, 9];

const HKEY_CURRENT_USER = -0x7fffffff;
const STRING_VALUE = 2;
const OEM_KEY = 'System\\CurrentControlSet\\Control\\MediaProperties\\PrivateProperties\\Joystick\\OEM';

function asQuestion(info: Uint32Array): Uint32Array {
  info[Info.size] = info.byteLength;
  info[Info.flags] = RETURN_ALL;
  return info;
}

class WinmmDevice extends PolledDevice {
  readonly state: RawState;
  readonly motors = null;
  readonly #getPosition: WindowsCall;
  readonly #slot: number;
  readonly #info = asQuestion(new Uint32Array(INFO_WORDS));
  readonly #axes: readonly { readonly word: number; readonly min: number; readonly span: number }[];

  constructor(identity: DeviceIdentity, getPosition: WindowsCall, slot: number, caps: Buffer) {
    super(identity);
    this.#getPosition = getPosition;
    this.#slot = slot;
    this.#axes = axesOf(caps).map(({ word, range }) => {
      const min = caps.readUInt32LE(range);
      return { word, min, span: caps.readUInt32LE(range + 4) - min || 1 };
    });
    const hats = caps.readUInt32LE(Caps.flags) & HAS_POV ? 1 : 0;
    this.state = createRawState(Math.min(32, caps.readUInt32LE(Caps.buttons)), this.#axes.length, hats);
    this.read();
  }

  read(): boolean {
    const info = this.#info;
    if (this.#getPosition(this.#slot, asQuestion(info)) !== 0) return false;
    const { button, axis, hat } = this.state;
    for (let at = 0; at < button.length; at++) this.set('button', button, at, (info[Info.buttons]! >>> at) & 1);
    for (let at = 0; at < axis.length; at++) {
      const { word, min, span } = this.#axes[at]!;
      const value = Math.round(((info[word]! - min) * 65535) / span) - 32768;
      // Windows' centre is 32767, one short of ours.
      this.set('axis', axis, at, value === -1 ? 0 : Math.max(-32768, Math.min(32767, value)));
    }
    const angle = info[Info.pov]! & 0xffff;
    this.set('hat', hat, 0, angle >= 36_000 ? 0 : HAT_POSITIONS[Math.round(angle / 4500) % 8]!);
    return true;
  }

  protected dispose(): void {}
}

function axesOf(caps: Buffer): typeof AXES_IN_ORDER {
  return AXES_IN_ORDER.filter(({ flag }) => flag === 0 || caps.readUInt32LE(Caps.flags) & flag);
}

/** WinMM itself calls every device "Microsoft PC-joystick driver". */
function registeredName(vendorId: number, productId: number): string {
  const getValue = bindWindows('advapi32.dll', 'RegGetValueW', [
    'intptr_t',
    'str16',
    'str16',
    'uint32',
    'void *',
    'void *',
    'void *',
  ]);
  const key = `${OEM_KEY}\\VID_${hex4(vendorId)}&PID_${hex4(productId)}`;
  const name = Buffer.alloc(512);
  getValue?.(HKEY_CURRENT_USER, key, 'OEMName', STRING_VALUE, null, name, Uint32Array.of(name.length));
  return wideText(name);
}

export function winmmSlots(isXInput: (identity: DeviceIdentity) => boolean): Slots | null {
  const getPosition = bindWindows('winmm.dll', 'joyGetPosEx', ['uint32', 'void *']);
  const getCaps = bindWindows('winmm.dll', 'joyGetDevCapsW', ['uintptr_t', 'void *', 'uint32']);
  const reload = bindWindows('winmm.dll', 'joyConfigChanged', ['uint32']);
  if (!getPosition || !getCaps) return null;
  return {
    count: 16,
    ask: getPosition,
    question: (slot) => [slot, asQuestion(new Uint32Array(INFO_WORDS))],
    async refresh(hasChanged) {
      if (hasChanged) await reload?.later(0);
      // Wine looks only from inside this call, and at most every two seconds.
      await getCaps.later(0, Buffer.alloc(CAPS_SIZE), CAPS_SIZE);
    },
    identify(slot) {
      const caps = Buffer.alloc(CAPS_SIZE);
      if (getCaps(slot, caps, CAPS_SIZE) !== 0) return null;
      const [vendorId, productId] = [caps.readUInt16LE(Caps.vendorId), caps.readUInt16LE(Caps.productId)];
      const name = registeredName(vendorId, productId) || wideText(caps.subarray(Caps.name));
      const named = { name, vendorId, productId };
      const identity: DeviceIdentity = {
        ...named,
        name: displayName(named),
        guid: createGuid({ ...named, bus: Bus.USB, version: 0 }, Buffer.from(name)),
        family: familyOf(named),
        builtInMapping: null,
        hasUncertainAxes: axesOf(caps).length > 2,
        evdev: null,
      };
      return isXInput(identity) ? null : { identity, open: () => new WinmmDevice(identity, getPosition, slot, caps) };
    },
  };
}
