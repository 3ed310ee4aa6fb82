/** What SDL expects a program's main loop to do for it, and a process with no window does not. */
import { loadKoffi } from '../../system/koffi.js';
import { isMainThread } from '../../system/load-module.js';
import { systemFolder } from '../../system/windows-library.js';

const HWND_MESSAGE = -3;
const PM_REMOVE = 1;
const UTF_8 = 0x08000100;

/** HIDAPI hears of new devices through a window that it never pumps (HIDAPI_UpdateDiscovery in SDL_hidapi.c). */
function pumpHotplugWindow(): () => void {
  const user32 = loadKoffi().load(`${systemFolder()}\\user32.dll`);
  const bind = <Call>(name: string, result: string, parameters: string[]): Call =>
    user32.func('__stdcall', name, result, parameters) as Call;
  type Call = (...values: unknown[]) => number;
  const findWindow = bind<Call>('FindWindowExA', 'intptr_t', ['intptr_t', 'intptr_t', 'str', 'str']);
  const processOf = bind<Call>('GetWindowThreadProcessId', 'uint32', ['intptr_t', 'void *']);
  const peek = bind<Call>('PeekMessageW', 'int', ['void *', 'intptr_t', 'uint32', 'uint32', 'uint32']);
  const dispatch = bind<Call>('DispatchMessageW', 'intptr_t', ['void *']);

  const owner = new Uint32Array(1);
  let window = 0;
  do window = findWindow(HWND_MESSAGE, window, 'SDL_HIDAPI_DEVICE_DETECTION', null);
  while (window && processOf(window, owner) && owner[0] !== process.pid);
  const message = new Uint8Array(64);
  return () => {
    while (window && peek(message, window, 0, 0, PM_REMOVE)) dispatch(message);
  };
}

/**
 * Apple's GameController framework announces its pads through the main run loop (libsdl-org/SDL#11742). Never run on a
 * Mac: the calls follow Apple's documentation of CFRunLoopRunInMode, where a time of 0 makes one pass.
 */
function runMainLoop(): () => void {
  const library = loadKoffi().load('/System/Library/Frameworks/CoreFoundation.framework/CoreFoundation');
  const createString = library.func('CFStringCreateWithCString', 'void *', ['void *', 'str', 'uint32']);
  const run = library.func('CFRunLoopRunInMode', 'int32', ['void *', 'double', 'bool']);
  const defaultMode: unknown = createString(null, 'kCFRunLoopDefaultMode', UTF_8);
  return () => void run(defaultMode, 0, false);
}

/** A function to call before each of SDL's updates, where one is needed. */
export function systemLoop(): (() => void) | null {
  // Of Electron's processes only the main one, whose type is "browser", is known to turn the system's loop itself.
  const hasOwnLoop = 'electron' in process.versions && (process as { type?: string }).type === 'browser';
  if (hasOwnLoop && isMainThread()) return null;
  if (process.platform === 'darwin') return isMainThread() ? runMainLoop() : null;
  return process.platform === 'win32' ? pumpHotplugWindow() : null;
}
