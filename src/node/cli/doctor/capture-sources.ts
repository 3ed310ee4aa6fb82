/** Each system's devices, read apart from the driver, so that one which the driver misreads or passes over can be captured. */
import type * as NodeHid from 'node-hid';
import { closeSync, readFileSync } from 'node:fs';
import { isController } from '../../../portable/hid/described/controls.js';
import { findModel } from '../../../portable/models.js';
import { tryTo } from '../../../portable/util/debug.js';
import { classifyEvdev, resemblesController } from '../../../portable/vocabulary/evdev-class.js';
import { connectionOf, Key, TOUCHPAD_CLICK } from '../../../portable/vocabulary/evdev-codes.js';
import { NINTENDO } from '../../../portable/vocabulary/hardware.js';
import { GONE, type HidLink, READ_SIZE } from '../../devices/hid/link.js';
import { menuKeysOf, siblingsOf } from '../../devices/linux/evdev/identity.js';
import { HidrawLink } from '../../devices/linux/hidraw/link.js';
import { boundTo, hidrawIn, hidrawOf, listKnownDevices, unservedAmong } from '../../devices/linux/hidraw/nodes.js';
import { heldKeys, openNode, readAxis } from '../../devices/linux/sys/input.js';
import { driverOf, type EvdevNode, listEvdevNodes, originOf } from '../../devices/linux/sys/sysfs.js';
import { needsInputMonitoring } from '../../devices/macos/backend.js';
import { mayMonitorInput, readRegistry } from '../../devices/macos/iokit.js';
import { NodeHidLink } from '../../devices/macos/link.js';
import { connectionOfPath, isPlaceholderSerial, type Named, plainSerial } from '../../devices/naming.js';
import { readDescriptor } from '../../devices/windows/hid/descriptor.js';
import { InputEvents, WindowsLink } from '../../devices/windows/hid/link.js';
import { listRawInput, pathOf, preparsedDataOf } from '../../devices/windows/hid/raw-input.js';
import { DeviceStrings } from '../../devices/windows/hid/strings.js';
import { loadModule } from '../../system/load-module.js';
import type { RawReading } from '../wizard/detector.js';
import { describeNode } from './describe-node.js';

export interface Reader {
  /** What the device says now. `raw` is given where the driver is not needed to make sense of that. Throws once it is gone. */
  read(): { readonly snapshot: object; readonly raw?: RawReading };
  close(): void;
}

export interface Source extends Named {
  /** Tells it from the others while it is plugged in. It and the serial number are never saved. */
  readonly path: string;
  readonly serial: string;
  readonly isLikelyPad: boolean;
  /** What the system says of it. */
  describe(): object;
  open(): Reader;
}

/** A device may split its state among several reports. */
const KEPT_REPORTS = 8;

/** A Switch pad's answers hold its address. */
const SWITCH_ANSWERS = [0x21, 0x81];

function readReports(link: HidLink, { serial, vendorId }: Pick<Source, 'serial' | 'vendorId'>): Reader {
  const asBytes = Buffer.from(plainSerial(serial), 'hex');
  const spellings = isPlaceholderSerial(serial) ? [] : [Buffer.from(serial), asBytes, Buffer.from(asBytes).reverse()];
  const isPrivate = (report: Buffer): boolean =>
    ([NINTENDO, 0].includes(vendorId) && report.length > 48 && SWITCH_ANSWERS.includes(report[0]!)) ||
    spellings.some((spelling) => spelling.length >= 4 && report.includes(spelling));
  /** The latest that starts with each byte, the oldest first. */
  const latest = new Map<number, string>();
  const buffer = Buffer.alloc(READ_SIZE);
  return {
    read() {
      for (let length; (length = link.read(buffer)) !== 0;) {
        if (length === GONE) throw new Error('it was unplugged');
        if (isPrivate(buffer.subarray(0, length))) continue;
        latest.delete(buffer[0]!);
        latest.set(buffer[0]!, buffer.toString('hex', 0, length));
      }
      return { snapshot: { reports: [...latest.values()].slice(-KEPT_REPORTS) } };
    },
    close: () => link.close(),
  };
}

function evdevSource(node: EvdevNode, nodes: readonly EvdevNode[]): Source {
  const { touchpad, media } = siblingsOf(node, nodes);
  // Of the pad's other nodes, only the keys that the driver takes for its buttons.
  const borrowed = [
    ...(touchpad ? [{ path: touchpad.path, key: Key.LEFT, code: TOUCHPAD_CLICK }] : []),
    ...media.flatMap((it) => menuKeysOf(it).map((key) => ({ path: it.path, key, code: key }))),
  ].filter(({ code }) => !node.keys.includes(code));
  const moreKeys = borrowed.map(({ code }) => code);
  const isLikelyPad = classifyEvdev(node) === 'controller';
  const open = (): Reader => {
    const [fd, others] = [openNode(node.path), borrowed.map(({ path }) => openNode(path))];
    // The kernel holds 0 for every axis until the first report, which on an unsigned stick is not the centre.
    let isBlank = node.axes.length > 0 && readAxis(fd, node.axes[0]!).min >= 0;
    return {
      read() {
        const keys = [
          ...heldKeys(fd),
          ...moreKeys.filter((_, at) => heldKeys(others[at]!).includes(borrowed[at]!.key)),
        ];
        const axes = node.axes.map((code) => readAxis(fd, code));
        isBlank &&= axes.every(({ value }) => value === 0);
        const raw = {
          buttons: [...node.keys, ...moreKeys].map((code) => Number(keys.includes(code))),
          axes: axes.map(({ value, min, max }) => (isBlank || min === max ? 0 : ((value - min) / (max - min)) * 2 - 1)),
          hats: [],
        };
        return {
          snapshot: { keys, abs: Object.fromEntries(node.axes.map((code, at) => [code, axes[at]!.value])) },
          raw,
        };
      },
      close: () => [fd, ...others].forEach((each) => closeSync(each)),
    };
  };
  const describe = (): object => ({
    ...describeNode(node, isLikelyPad),
    ...{ reader: 'evdev', driver: driverOf(node), feedback: node.feedback, moreKeys },
  });
  return { ...node, serial: originOf(node).serial, isLikelyPad, describe, open };
}

function listOnLinux(): Source[] {
  const known = listKnownDevices();
  const folders = new Set([...unservedAmong(known), ...boundTo('hid-generic', known).map(({ folder }) => folder)]);
  const hidraw = [...folders].flatMap((folder): Source | [] => {
    const node = hidrawIn(folder);
    const describe = (): object => ({
      ...{ reader: 'hid', connection: connectionOf(node!.bus), version: 0 },
      descriptor: readFileSync(`${folder}/report_descriptor`, 'hex'),
    });
    const open = (): Reader => readReports(new HidrawLink(node!.path), node!);
    return node ? { ...node, isLikelyPad: true, describe, open } : [];
  });
  const nodes = listEvdevNodes();
  const isWanted = (node: EvdevNode): boolean =>
    ['controller', 'other'].includes(classifyEvdev(node))
      ? node.axes.length > 0 || resemblesController(node)
      : resemblesController(node) && !node.keys.includes(Key.A);
  const evdev = nodes.filter(isWanted).map((node) => {
    const source = evdevSource(node, nodes);
    return hidraw.some(({ path }) => path === hidrawOf(node)?.path) ? { ...source, isLikelyPad: false } : source;
  });
  return [...hidraw, ...evdev];
}

function listOnMacos(): Source[] {
  const library = loadModule('node-hid') as typeof NodeHid;
  const listed = library.devices();
  return [...new Set(listed.flatMap(({ path }) => path ?? []))].flatMap((path): Source | [] => {
    const uses = listed.filter((use) => use.path === path);
    const { vendorId, productId, release, serialNumber: serial = '', manufacturer, product, ...use } = uses[0]!;
    const named = { name: [manufacturer, product].filter(Boolean).join(' '), vendorId, productId, serial };
    const isLikelyPad =
      findModel(named) !== undefined ||
      uses.some((it) => isController({ page: it.usagePage ?? 0, usage: it.usage ?? 0 }));
    const entry = tryTo(`look up ${path}`, () => readRegistry(path));
    if (entry?.isSynthetic || (uses.some(needsInputMonitoring) && !(isLikelyPad && mayMonitorInput()))) return [];
    const describe = (): object => ({
      ...{
        reader: 'hid',
        connection: (entry?.isBluetooth ?? use.interface < 0) ? 'bluetooth' : 'usb',
        version: release,
      },
      descriptor: entry?.descriptor ? Buffer.from(entry.descriptor).toString('hex') : null,
    });
    return { ...named, path, isLikelyPad, describe, open: () => readReports(new NodeHidLink(library, path), named) };
  });
}

/** Windows keeps the descriptor to itself, and tells only what it has made of that. */
function listOnWindows(): Source[] {
  return listRawInput().flatMap((device): Source | [] => {
    const [path, parsed] = [pathOf(device), preparsedDataOf(device)];
    const descriptor = parsed && readDescriptor(parsed);
    if (!descriptor || !path) return [];
    const [{ vendorId, productId, version, page, usage }, { lengths, controls }] = [device, descriptor];
    const strings = new DeviceStrings(path, vendorId, true, () => {});
    const named = { name: strings.name(), vendorId, productId, serial: strings.serial() };
    const describe = (): object => ({
      ...{
        reader: 'hid',
        connection: connectionOfPath(path),
        version,
        descriptor: null,
        page,
        usage,
        lengths,
        controls,
      },
      preparsedData: parsed.toString('hex'),
    });
    const open = (): Reader => readReports(new WindowsLink(path, lengths, false, new InputEvents()), named);
    return { ...named, path, isLikelyPad: isController(device) || findModel(named) !== undefined, describe, open };
  });
}

/** The likely pads first. No keyboard is among them. */
export function listSources(): Source[] {
  const list = { linux: listOnLinux, darwin: listOnMacos, win32: listOnWindows }[process.platform as string];
  return (list?.() ?? []).sort((a, b) => Number(b.isLikelyPad) - Number(a.isLikelyPad));
}
