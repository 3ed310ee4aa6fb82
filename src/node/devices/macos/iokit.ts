/** What node-hid does not tell of a device, from the I/O Registry. These calls open nothing, and need no run loop. */
import { loadKoffi, openLibrary } from '../../ffi/koffi.js';

const kCFStringEncodingUTF8 = 0x08000100;
const kIOMainPortDefault = 0;

type Call = (...values: unknown[]) => unknown;

function bindFramework<Name extends string>(framework: string, prototypes: Record<Name, string>): Record<Name, Call> {
  const library = openLibrary(`/System/Library/Frameworks/${framework}.framework/${framework}`);
  const bound = Object.entries<string>(prototypes).map(([name, prototype]) => {
    const [parameters = '', result = 'void'] = prototype.split(' -> ');
    return [name, library.func(name, result, parameters.split(', ').filter(Boolean))];
  });
  return Object.fromEntries(bound) as Record<Name, Call>;
}

const IOKIT = {
  IORegistryEntryIDMatching: 'uint64 -> void *',
  IOServiceGetMatchingService: 'uint32, void * -> uint32',
  IORegistryEntryCreateCFProperty: 'uint32, void *, void *, uint32 -> void *',
  IOObjectConformsTo: 'uint32, str -> int32',
  IOObjectRelease: 'uint32 -> int32',
};

const CORE_FOUNDATION = {
  CFStringCreateWithCString: 'void *, str, uint32 -> void *',
  CFGetTypeID: 'void * -> ulong',
  CFDataGetTypeID: ' -> ulong',
  CFDataGetLength: 'void * -> long',
  CFDataGetBytePtr: 'void * -> void *',
  CFBooleanGetTypeID: ' -> ulong',
  CFBooleanGetValue: 'void * -> uint8',
  CFStringGetTypeID: ' -> ulong',
  CFStringGetCString: 'void *, void *, long, uint32 -> uint8',
  CFRunLoopGetCurrent: ' -> void *',
  CFRetain: 'void * -> void *',
  CFRelease: 'void *',
};

let bound: Record<keyof typeof IOKIT | keyof typeof CORE_FOUNDATION, Call> | undefined;

const apple = (): NonNullable<typeof bound> =>
  (bound ??= { ...bindFramework('IOKit', IOKIT), ...bindFramework('CoreFoundation', CORE_FOUNDATION) });

/** Bytes, a boolean or a short text. Null for a property that is missing or of another type. */
function readProperty(service: unknown, name: string): Uint8Array | boolean | string | null {
  const calls = apple();
  const key = calls.CFStringCreateWithCString(null, name, kCFStringEncodingUTF8);
  const value = calls.IORegistryEntryCreateCFProperty(service, key, null, 0);
  calls.CFRelease(key);
  if (!value) return null;
  try {
    const type = calls.CFGetTypeID(value);
    if (type === calls.CFBooleanGetTypeID()) return calls.CFBooleanGetValue(value) !== 0;
    const text = Buffer.alloc(64);
    if (type === calls.CFStringGetTypeID())
      return calls.CFStringGetCString(value, text, text.length, kCFStringEncodingUTF8)
        ? text.toString().split('\0')[0]!
        : null;
    const length = type === calls.CFDataGetTypeID() ? Number(calls.CFDataGetLength(value)) : 0;
    return length > 0 ? (loadKoffi().decode(calls.CFDataGetBytePtr(value), 'uint8', length) as Uint8Array) : null;
  } finally {
    calls.CFRelease(value);
  }
}

export interface RegistryEntry {
  readonly descriptor: Uint8Array | null;
  readonly isBluetooth: boolean;
  /** Apple's copy of a pad that is listed too, made for old games. */
  readonly isSynthetic: boolean;
  /** The 360Controller extension rewrites an Xbox pad's packets to fit a descriptor of its own. */
  readonly isRewritten: boolean;
}

/** `path` is hidapi's, which ends in the entry's id, as `DevSrvsID:4294969365` does. Throws if the device is gone. */
export function readRegistry(path: string): RegistryEntry {
  const calls = apple();
  // Finding the service uses up the dictionary.
  const matching = calls.IORegistryEntryIDMatching(BigInt(/\d*$/.exec(path)![0]));
  const service = calls.IOServiceGetMatchingService(kIOMainPortDefault, matching);
  if (!service) throw new Error('the I/O Registry does not have it');
  try {
    const descriptor = readProperty(service, 'ReportDescriptor');
    return {
      descriptor: typeof descriptor === 'object' ? descriptor : null,
      isBluetooth: String(readProperty(service, 'Transport')).startsWith('Bluetooth'),
      isSynthetic: readProperty(service, 'GCSyntheticDevice') === true,
      isRewritten: calls.IOObjectConformsTo(service, 'Xbox360ControllerClass') !== 0,
    };
  } finally {
    calls.IOObjectRelease(service);
  }
}

const [kIOHIDRequestTypeListenEvent, kIOHIDAccessTypeGranted] = [1, 0];

/** Whether Input Monitoring has been allowed. Unlike opening a device that needs it, asking brings up no prompt. */
export function mayMonitorInput(): boolean {
  const { IOHIDCheckAccess } = bindFramework('IOKit', { IOHIDCheckAccess: 'uint32 -> uint32' });
  return IOHIDCheckAccess(kIOHIDRequestTypeListenEvent) === kIOHIDAccessTypeGranted;
}

/**
 * hidapi ties itself to the run loop of the first thread that loads it, and keeps no reference. A thread's run loop is freed
 * as it ends, after which hidapi would crash on any other thread.
 */
export function keepRunLoop(): void {
  apple().CFRetain(apple().CFRunLoopGetCurrent());
}
