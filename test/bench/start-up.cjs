// Times loading and starting, up to the first reading of the pads. Making a virtual pad is left out of the time.
const [driver, how, pads] = process.argv.slice(2);

async function main() {
  // Loading an ES module here also starts Node's loader, which a program that uses `import` has done already.
  const { attachPad, rawSdl } = await import('../support/sdl-pads.js');
  performance.now();
  globalThis.gc();

  const startedAt = performance.now();
  const read = await (how === 'bare' ? startBare(rawSdl) : startLibrary());
  const started = performance.now() - startedAt;
  if (pads === '1') attachPad();
  const readAt = performance.now();
  if (read() !== Number(pads)) throw new Error('the pad was not found');
  const time = started + performance.now() - readAt;

  globalThis.gc();
  console.log(JSON.stringify({ time, memory: process.memoryUsage.rss() / 1e6 }));
}

function startBare(rawSdl) {
  if (driver === 'kmamal') {
    const { joystick } = require('@kmamal/sdl');
    return () => joystick.devices.length;
  }
  const sdl = rawSdl();
  return () => (sdl.JoystickUpdate(), sdl.NumJoysticks());
}

async function startLibrary() {
  const { installNavigatorShim } = await import('gamepad-node');
  installNavigatorShim({ driver });
  return () => navigator.getGamepads().length;
}

void main();
