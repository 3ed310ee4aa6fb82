/** The pads that are dead or missing without SDL, or without SDL3. Each is listed as a device that does not open, with the fix. */
import { findModel, type Model, type ModelIds } from '../../portable/models.js';
import { nameAndId, usbId } from '../../portable/util/text.js';
import { ZERO_GUID } from '../../portable/vocabulary/guid.js';
import { newerSdlAdvice, sdl3Advice } from '../system/advice.js';
import type { Found, Host } from './backend.js';
import { type DeviceIdentity, OpenRefusal } from './driver.js';
import { unlessIgnored } from './environment.js';

/** The SDL that is running. */
export interface RunningSdl {
  readonly version: string;
  /** Whether a driver of its own has taken the device. */
  drives(device: ModelIds): boolean;
}

class NeedsSdl extends OpenRefusal {
  override explain(device: DeviceIdentity): string {
    return `${nameAndId(device)} ${this.message}. ${this.fix}`;
  }
}

/** sdl2-compat numbers its releases from 50 on. SDL 2 has had a driver for the Steam Deck since 2.30. */
function seriesOf({ version }: RunningSdl): number {
  const [, minor = 0, patch = 0] = version.split('.').map(Number);
  return minor < 30 ? 0 : patch >= 50 ? 3 : 2;
}

function isUnserved({ needsSdl, worksOnLinux, isAdapter }: Model, device: ModelIds, sdl: RunningSdl | null): boolean {
  if (!needsSdl || (worksOnLinux && process.platform === 'linux') || sdl?.drives(device)) return false;
  // An SDL3 may be too old or lack libusb. Of an adapter that cannot be told, since it may have no pad.
  return !sdl || seriesOf(sdl) < needsSdl || (needsSdl === 3 && !isAdapter);
}

/** `systemsPart` is what else this system needs before SDL can have the device. */
export function listPadsThatNeedSdl(
  host: Host,
  present: readonly ModelIds[],
  sdl: RunningSdl | null,
  systemsPart: (device: ModelIds) => string = () => '',
): void {
  const refuse = ({ name, family, needsSdl }: Model, device: ModelIds): Found => ({
    identity: { ...device, name, family, guid: ZERO_GUID, builtInMapping: null, evdev: null },
    open() {
      const fix = `${needsSdl === 3 ? sdl3Advice() : newerSdlAdvice()} ${systemsPart(device)}`.trim();
      throw new NeedsSdl(`needs ${needsSdl === 3 ? 'SDL3' : 'SDL 2.30 or later'} to speak to it`, fix, 'NEEDS_SDL');
    },
  });
  const unserved = present.flatMap(({ vendorId, productId }) => {
    const device = { vendorId, productId };
    const model = findModel(device);
    if (!model || !isUnserved(model, device, sdl)) return [];
    return [[`needs SDL ${usbId(device)}`, () => unlessIgnored(refuse(model, device))] as const];
  });
  host.list('needs SDL', new Map(unserved));
}
