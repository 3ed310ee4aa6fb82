/** What SDL expects a program's main loop to do for it, and a process with no window does not. */
import { isMainThread } from 'node:worker_threads';
import { openLibrary } from '../../ffi/koffi.js';
import { bindAll } from '../../ffi/windows-library.js';
import type {} from '../../system/load-module.js';

const HWND_MESSAGE = -3;
const PM_REMOVE = 1;
const UTF_8 = 0x08000100;

/** HIDAPI hears of new devices through a window that it never pumps (HIDAPI_UpdateDiscovery in SDL_hidapi.c). */
function pumpHotplugWindow(): () => void {
  const user32 = bindAll('user32.dll', {
    FindWindowExA: 'intptr_t, intptr_t, str, str -> intptr_t',
    GetWindowThreadProcessId: 'intptr_t, void * -> uint32',
    PeekMessageW: 'void *, intptr_t, uint32, uint32, uint32',
    DispatchMessageW: 'void * -> intptr_t',
  });
  const owner = new Uint32Array(1);
  let window = 0;
  do window = user32.FindWindowExA(HWND_MESSAGE, window, 'SDL_HIDAPI_DEVICE_DETECTION', null);
  while (window && user32.GetWindowThreadProcessId(window, owner) && owner[0] !== process.pid);
  const message = new Uint8Array(64);
  return () => {
    while (window && user32.PeekMessageW(message, window, 0, 0, PM_REMOVE)) user32.DispatchMessageW(message);
  };
}

/**
 * Apple's GameController framework announces its pads through the main run loop (libsdl-org/SDL#11742). Never run on a
 * Mac: the calls follow Apple's documentation of CFRunLoopRunInMode, where a time of 0 makes one pass.
 */
function runMainLoop(): () => void {
  const library = openLibrary('/System/Library/Frameworks/CoreFoundation.framework/CoreFoundation');
  const createString = library.func('CFStringCreateWithCString', 'void *', ['void *', 'str', 'uint32']);
  const run = library.func('CFRunLoopRunInMode', 'int32', ['void *', 'double', 'bool']);
  const defaultMode: unknown = createString(null, 'kCFRunLoopDefaultMode', UTF_8);
  return () => void run(defaultMode, 0, false);
}

/** A function to call before each of SDL's updates, where one is needed. */
export function systemLoop(): (() => void) | null {
  // Of Electron's processes only the main one, whose type is "browser", is known to turn the system's loop itself.
  const hasOwnLoop = 'electron' in process.versions && (process as { type?: string }).type === 'browser';
  if (hasOwnLoop && isMainThread) return null;
  if (process.platform === 'darwin') return isMainThread ? runMainLoop() : null;
  return process.platform === 'win32' ? pumpHotplugWindow() : null;
}
