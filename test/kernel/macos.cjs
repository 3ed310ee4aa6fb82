// Makes this thread's Linux pass for macOS: node-hid's Linux build reads the devices, and iokit.c answers for IOKit.
const { createRequire } = require('node:module');
const { readdirSync, readFileSync } = require('node:fs');
const { basename, join } = require('node:path');
const koffi = require('koffi');

const STAND_IN = join(__dirname, '../../.cache/iokit.so');

/** hidapi reads the version from USB, which a uhid device is not on. */
function withRelease(device) {
  try {
    const inputs = `/sys/class/hidraw/${basename(device.path)}/device/input`;
    return { ...device, release: parseInt(readFileSync(`${inputs}/${readdirSync(inputs)[0]}/id/version`, 'utf8'), 16) };
  } catch {
    return device;
  }
}

/** For the package that is installed in `project`. Returns the function that undoes it. */
function passForMacos(project) {
  // These find their binaries by the system's name.
  const requireThere = createRequire(`${project}/`);
  requireThere('gamepad-node');
  const hid = requireThere('node-hid');
  const { devices, devicesAsync } = hid;
  devices();
  hid.devices = () => devices().map(withRelease);
  hid.devicesAsync = async () => (await devicesAsync()).map(withRelease);
  const koffis = [requireThere('koffi'), requireThere('@koromix/koffi-linux-x64/linux_x64/koffi.node')];
  const loads = koffis.map(({ load }) => load);
  koffis.forEach((koffi, at) => {
    koffi.load = (path, ...rest) => loads[at](path?.startsWith('/System/Library/') ? STAND_IN : path, ...rest);
  });
  Object.defineProperty(process, 'platform', { value: 'darwin' });
  return () => {
    Object.defineProperty(process, 'platform', { value: 'linux' });
    Object.assign(hid, { devices, devicesAsync });
    koffis.forEach((koffi, at) => (koffi.load = loads[at]));
  };
}

const askStandIn = (what) => koffi.load(STAND_IN).func(`int stand_in_${what}()`)();

module.exports = { askStandIn, passForMacos, STAND_IN };
