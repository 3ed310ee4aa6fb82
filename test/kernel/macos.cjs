// Makes this thread's Linux pass for macOS: node-hid's Linux build reads the devices, and iokit.c answers for IOKit.
const { createRequire } = require('node:module');
const { join } = require('node:path');

const STAND_IN = join(__dirname, '../../.cache/iokit.so');

/** For the package that is installed in `project`. Returns the function that undoes it. */
function passForMacos(project) {
  // These find their binaries by the system's name.
  const requireThere = createRequire(`${project}/`);
  requireThere('gamepad-node');
  requireThere('node-hid').devices();
  const koffis = [requireThere('koffi'), requireThere('@koromix/koffi-linux-x64/linux_x64/koffi.node')];
  const loads = koffis.map(({ load }) => load);
  koffis.forEach((koffi, at) => {
    koffi.load = (path, ...rest) => loads[at](path?.startsWith('/System/Library/') ? STAND_IN : path, ...rest);
  });
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  return () => {
    Object.defineProperty(process, 'platform', { value: 'linux' });
    koffis.forEach((koffi, at) => (koffi.load = loads[at]));
  };
}

const askStandIn = (what) => require('koffi').load(STAND_IN).func(`int stand_in_${what}()`)();

module.exports = { askStandIn, passForMacos, STAND_IN };
