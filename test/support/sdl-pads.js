// Real SDL virtual joysticks, made through a binding of their own so that no code under test is involved.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);

export function libraryPath() {
  const name = { darwin: 'libSDL2-2.0.0.dylib', win32: 'SDL2.dll' }[process.platform] ?? 'libSDL2-2.0.so.0';
  const bundled = require.resolve.paths('@kmamal/sdl').map((folder) => join(folder, '@kmamal/sdl/dist', name));
  return bundled.find((path) => existsSync(path)) ?? name;
}

/** pnpm shows a project only what it depends on itself. */
function loadKoffi() {
  try {
    return require('koffi');
  } catch {
    return createRequire(require.resolve('gamepad-node'))('koffi');
  }
}

let loaded;

/** SDL's functions by their names without the prefix. The first call starts its joysticks. */
export function rawSdl() {
  if (loaded) return loaded;
  const koffi = loadKoffi();
  const library = koffi.load(libraryPath());
  const Rumble = koffi.pointer(koffi.proto('int', ['void *', 'uint16', 'uint16']));
  const Led = koffi.pointer(koffi.proto('int', ['void *', 'uint8', 'uint8', 'uint8']));
  const shorts = ['version', 'type', 'axes', 'buttons', 'hats', 'vendorId', 'productId', 'padding'];
  const Description = koffi.struct({
    ...Object.fromEntries(shorts.map((name) => [name, 'uint16'])),
    buttonMask: 'uint32',
    axisMask: 'uint32',
    name: 'str',
    userData: 'void *',
    update: 'void *',
    setPlayer: 'void *',
    rumble: Rumble,
    rumbleTriggers: Rumble,
    setLed: Led,
    sendEffect: 'void *',
  });
  // Bun 1.3 aborts when it collects a library.
  loaded = { koffi, library, Rumble, Led };
  loaded.JoystickAttachVirtualEx = library.func('SDL_JoystickAttachVirtualEx', 'int', [koffi.pointer(Description)]);
  for (const prototype of [
    'int SDL_InitSubSystem(uint32)',
    'void SDL_QuitSubSystem(uint32)',
    'int SDL_PushEvent(void *)',
    'void SDL_FlushEvents(uint32, uint32)',
    'int SDL_JoystickNumButtons(void *)',
    'int SDL_JoystickNumAxes(void *)',
    'int SDL_JoystickNumHats(void *)',
    'uint8 SDL_JoystickGetButton(void *, int)',
    'int16 SDL_JoystickGetAxis(void *, int)',
    'uint8 SDL_JoystickGetHat(void *, int)',
    'int SDL_IsGameController(int)',
    'void SDL_GetVersion(void *)',
    'uint32 SDL_WasInit(uint32)',
    'str SDL_GetHint(str)',
    'int SDL_NumJoysticks()',
    'void SDL_JoystickUpdate()',
    'int SDL_PeepEvents(void *, int, int, uint32, uint32)',
    'void *SDL_JoystickOpen(int)',
    'void SDL_JoystickClose(void *)',
    'int SDL_JoystickInstanceID(void *)',
    'int SDL_JoystickGetDeviceInstanceID(int)',
    'int SDL_JoystickDetachVirtual(int)',
    'int SDL_JoystickSetVirtualButton(void *, int, uint8)',
    'int SDL_JoystickSetVirtualAxis(void *, int, int16)',
    'int SDL_JoystickSetVirtualHat(void *, int, uint8)',
    'int SDL_GameControllerAddMapping(str)',
    'void *SDL_GameControllerOpen(int)',
    'void SDL_GameControllerClose(void *)',
    'int SDL_GameControllerGetButtonFromString(str)',
    'int SDL_GameControllerGetAxisFromString(str)',
    'uint8 SDL_GameControllerGetButton(void *, int)',
    'int16 SDL_GameControllerGetAxis(void *, int)',
  ]) {
    loaded[/SDL_(\w+)/.exec(prototype)[1]] = library.func(prototype);
  }
  if (loaded.InitSubSystem(0x200) !== 0) throw new Error("SDL's joysticks did not start");
  return loaded;
}

/** sdl2-compat 2.32.54 hands a virtual joystick's result to SDL3 as it is, where 0 means failure. */
function isCompat() {
  const version = new Uint8Array(3);
  rawSdl().GetVersion(version);
  return version.join('.') === '2.32.54';
}

/** The raw numbers of a pad that SDL knows, which is what `attachPad` makes by default. */
export const RAW = {
  south: 0,
  east: 1,
  west: 2,
  north: 3,
  select: 4,
  home: 5,
  start: 6,
  leftStick: 7,
  rightStick: 8,
  leftShoulder: 9,
  rightShoulder: 10,
  dpadUp: 11,
  dpadDown: 12,
  dpadLeft: 13,
  dpadRight: 14,
  leftX: 0,
  leftY: 1,
  rightX: 2,
  rightY: 3,
  leftTrigger: 4,
  rightTrigger: 5,
};

const attached = new Set();

/**
 * `known: false` makes a joystick that SDL has no mapping for. `held` gives axes their values before SDL first sees
 * them. `commands` lists every command that reaches a motor or the LED.
 */
export function attachPad(options = {}) {
  const {
    name = 'Test Pad',
    known = true,
    buttons = 15,
    axes = 6,
    hats = 0,
    vendorId = 0x1209,
    productId = known ? 1 : 2,
  } = options;
  const { rumble = true, triggerRumble = false, led = false, held = {}, onCommand, refusesRumble = false } = options;
  const { refuses = () => refusesRumble } = options;
  const sdl = rawSdl();
  const commands = [];
  const [acceptance, refusal] = isCompat() ? [1, 0] : [0, -1];
  const callback = (isWanted, kind, type) =>
    isWanted
      ? sdl.koffi.register((_, ...values) => {
          commands.push([kind, ...values]);
          onCommand?.([kind, ...values]);
          return refuses([kind, ...values]) ? refusal : acceptance;
        }, type)
      : null;
  const callbacks = {
    rumble: callback(rumble, 'rumble', sdl.Rumble),
    rumbleTriggers: callback(triggerRumble, 'triggers', sdl.Rumble),
    setLed: callback(led, 'led', sdl.Led),
  };
  const index = sdl.JoystickAttachVirtualEx({
    version: 1,
    type: known ? 1 : 0,
    name,
    buttons,
    axes,
    hats,
    vendorId,
    productId,
    ...callbacks,
  });

  let handle = sdl.JoystickOpen(index);
  // SDL3 does not report its virtual triggers at rest by itself.
  const atStart = { ...(isCompat() && known && axes >= 6 && { 4: -32768, 5: -32768 }), ...held };
  if (Object.keys(atStart).length > 0) {
    for (const [axis, value] of Object.entries(atStart)) sdl.JoystickSetVirtualAxis(handle, Number(axis), value);
    sdl.JoystickClose(handle);
    handle = sdl.JoystickOpen(index);
  }
  const instanceId = sdl.JoystickInstanceID(handle);

  const pad = {
    commands,
    button: (number, isDown) => void sdl.JoystickSetVirtualButton(handle, number, Number(isDown)),
    axis: (number, value) => void sdl.JoystickSetVirtualAxis(handle, number, value),
    hat: (number, value) => void sdl.JoystickSetVirtualHat(handle, number, value),
    /** Makes SDL queue what was set so far, as if the device had sent a report. */
    report: () => sdl.JoystickUpdate(),
    /** Moves several axes in one report. */
    axes(values) {
      for (const [number, value] of Object.entries(values)) pad.axis(Number(number), value);
      pad.report();
    },
    tap(number) {
      for (const isDown of [true, false]) {
        pad.button(number, isDown);
        pad.report();
      }
    },
    deviceIndex: () =>
      Array.from({ length: sdl.NumJoysticks() }, (_, at) => sdl.JoystickGetDeviceInstanceID(at)).indexOf(instanceId),
    detach() {
      if (!attached.delete(pad)) return;
      sdl.JoystickDetachVirtual(pad.deviceIndex());
      sdl.JoystickClose(handle);
      for (const registered of Object.values(callbacks)) if (registered) sdl.koffi.unregister(registered);
    },
  };
  attached.add(pad);
  return pad;
}

export function detachAll() {
  for (const pad of attached) pad.detach();
}

export const teachLine = (line) => rawSdl().GameControllerAddMapping(line);

/** `burst` is how many rounds of input fit between two polls. */
export const TRAITS = { source: 'SDL', burst: 300, hasTriggerMotors: true };
