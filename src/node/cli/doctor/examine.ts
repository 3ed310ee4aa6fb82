import { constants, existsSync } from 'node:fs';
import { release } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { GamepadDescription } from '../../../portable/core/describe.js';
import { JOY_CON_PAIR } from '../../../portable/models.js';
import { causeOf, nameAndId, usbId } from '../../../portable/util/text.js';
import { classifyEvdev, resemblesController } from '../../../portable/vocabulary/evdev-class.js';
import { userMappingsPath } from '../../database/user-settings.js';
import type { Driver, DriverName } from '../../devices/driver.js';
import { isIgnoredByEnvironment, STEAM_VIRTUAL_PAD } from '../../devices/environment.js';
import { type EvdevNode, INPUT_FOLDER, listEvdevNodes, mayAccess } from '../../devices/linux/sys/sysfs.js';
import { bindWindows } from '../../ffi/windows-library.js';
import { AUTO_ORDER, type DriverChoice } from '../../manager/choose-driver.js';
import { GamepadManager } from '../../manager/gamepad-manager.js';
import { mayBeJoyCon } from '../../manager/joy-con-layouts.js';
import { driverFromEnvironment } from '../../manager/options.js';
import { ourCommand } from '../../system/advice.js';
import { readEachDatabase } from '../database.js';
import { version } from '../output.js';
import { describeWithBatteries, type DriverOption, isGuessed } from '../pads.js';
import { explainSilences } from '../silent-pads.js';
import { describeNode, type NodeDescription } from './describe-node.js';

/** What SDL's own drivers can do for a pad that the system's interface cannot. */
function gainsFor(pad: GamepadDescription): string[] {
  const { family, capabilities } = pad;
  const offered = {
    playstation: { rumble: 'rumble', touchpad: 'the touchpad', motion: 'motion', led: 'the light' },
    nintendo: { rumble: 'rumble', motion: 'motion', player: 'player lights' },
    xbox: {},
  };
  const features = Object.entries(family ? offered[family] : {}).filter(([name]) => !capabilities[name as 'rumble']);
  const access =
    process.platform !== 'linux' ? '' : ', where the model has them and its /dev/hidraw node may be written';
  return [
    ...(features.length > 0 ? [features.map(([, words]) => words as string).join(', ') + access] : []),
    ...(isGuessed(pad) ? ['perhaps a mapping, from its built-in list'] : []),
  ];
}

/** A line for each pad, for a user on the native driver. */
function whatSdlWouldAdd(pads: readonly GamepadDescription[]): string[] {
  return pads.map((pad) => `${pad.name}: ${gainsFor(pad).join('; ') || 'nothing'}`);
}

function missingInputFolder(): string | [] {
  if (process.platform !== 'linux' || existsSync(INPUT_FOLDER)) return [];
  return (
    `There is no ${INPUT_FOLDER}, so Linux shows no controller here. Start a container with ` +
    `-v ${INPUT_FOLDER}:${INPUT_FOLDER} --device-cgroup-rule='c 13:* rw', as a user who is not root and is in the pads' group. ` +
    `In WSL or a virtual machine, pass the USB device in. ` +
    'Otherwise the machine has no input device yet: plug one in.'
  );
}

/** Notepad adds .txt to a name that has it, and Explorer then hides one of the two. */
function misnamedMappings(): string | [] {
  const path = userMappingsPath();
  if (!existsSync(`${path}.txt`)) return [];
  const fix = existsSync(path) ? 'Move its lines into mappings.txt' : 'Rename it to mappings.txt';
  return `${path}.txt is not read, since its name ends in .txt twice. ${fix}.`;
}

const SM_REMOTESESSION = 0x1000;

/** Raw input's list leaves out the devices that come through Remote Desktop. */
function remoteDesktop(): string | [] {
  if (process.platform !== 'win32') return [];
  const isRemote = bindWindows('user32.dll', 'GetSystemMetrics', ['int32'])?.(SM_REMOTESESSION);
  if (!isRemote && !process.env.SESSIONNAME?.startsWith('RDP-')) return [];
  return (
    'This is a Remote Desktop session, in which Windows lists no HID pad that is plugged into the other machine. ' +
    `Run ${ourCommand('serve')} there, and receive its pads here.`
  );
}

function findSurroundingProblems(): string[] {
  return [missingInputFolder(), misnamedMappings(), remoteDesktop()].flat();
}

const DAY = 24 * 60 * 60 * 1000;
const OLD_DATABASE_DAYS = 180;

interface DatabaseFile {
  path: string;
  builtAt: string;
  ageInDays: number;
  mappings: number;
  sources: string[];
}

export interface Report {
  /** Of gamepad-node. */
  version: string;
  system: { node: string; runtime: string; platform: string; arch: string; release: string };
  driver: string;
  /** Why that driver runs. */
  why: string;
  /** On the native driver, a line for each pad. */
  sdlWouldAdd: string[];
  otherDrivers: { driver: string; cause: string; fix?: string }[];
  sdl: Driver['library'];
  /** The first of `databases`. */
  database: DatabaseFile | null;
  databases: DatabaseFile[];
  pads: GamepadDescription[];
  hidden: { name: string; id: string; cause: string; fix: string }[];
  /** On Linux, every node that could be taken for a controller. */
  devices: NodeDescription[];
  /** Each with its fix. */
  problems: string[];
}

function describeRuntime(): string {
  const { bun, deno } = process.versions;
  return bun ? `Bun ${bun}` : deno ? `Deno ${deno}` : `Node ${process.version}`;
}

/** The loader may have been given a bare name, or an addon that links SDL. */
function withRealPath(sdl: Driver['library']): Driver['library'] {
  const { sharedObjects = [] } = process.report.getReport() as { sharedObjects?: string[] };
  return (
    sdl &&
    (/[/\\].*SDL2/.test(sdl.path)
      ? sdl
      : { ...sdl, path: sharedObjects.find((path) => /SDL2[^/\\]*$/.test(path)) ?? sdl.path })
  );
}

/** Readable controllers that SDL did not take for joysticks. */
function findPassedOver(nodes: readonly EvdevNode[], seenIds: readonly string[]): string[] {
  return nodes
    .filter((node) => classifyEvdev(node) === 'controller' && !seenIds.includes(usbId(node)))
    .filter((node) => !(mayBeJoyCon(node) && seenIds.includes(JOY_CON_PAIR.ids[0]!)))
    .filter(
      (node) =>
        mayAccess(node.path, constants.R_OK) && !isIgnoredByEnvironment(node) && usbId(node) !== STEAM_VIRTUAL_PAD,
    )
    .map((node) => `SDL does not list ${nameAndId(node)}. If it is a pad, set GAMEPAD_NODE_DRIVER=native.`);
}

function whyThisDriver(asked: DriverChoice, driver: DriverName): string {
  if (asked !== 'auto') return asked === driver ? 'it was asked for' : `the ${asked} driver did not start`;
  if (driver === 'none') return 'no other driver started';
  return driver === 'native'
    ? 'no SDL2 loaded, so it reads the operating system itself'
    : 'SDL2 loaded, and it knows the most hardware';
}

export async function examine({ driver }: DriverOption): Promise<Report> {
  const problems = new Set<string>(findSurroundingProblems());
  let manager: GamepadManager;
  try {
    manager = new GamepadManager({ driver });
  } catch (error) {
    problems.add(causeOf(error));
    manager = new GamepadManager({ driver: 'none' });
  }
  manager.on('warning', ({ message }) => problems.add(message));
  const pads = await describeWithBatteries(manager);
  const { sdl, failures, hidden } = manager.diagnose();
  const databases = readEachDatabase(
    (message) => problems.add(message),
    ({ path, header: { builtAt, sources } }) => ({
      path,
      builtAt,
      ageInDays: Math.floor((Date.now() - Date.parse(builtAt)) / DAY),
      mappings: sources.reduce((total, { mappings }) => total + mappings, 0),
      sources: sources.map(({ name }) => name),
    }),
  );
  const database = databases[0] ?? null;
  await nextTurn();
  if (!database || database.ageInDays > OLD_DATABASE_DAYS) {
    problems.add(`The mapping database is ${database ? 'old' : 'missing'}. Run ${ourCommand('db update')}.`);
  }
  const nodes = listEvdevNodes().filter((node) => node.axes.length > 0 || resemblesController(node));
  if (sdl) for (const problem of findPassedOver(nodes, [...pads, ...hidden.keys()].map(usbId))) problems.add(problem);

  for (const silence of explainSilences(pads.map(usbId))) problems.add(silence);

  const notTried = (name: string): { driver: string; cause: string } => ({
    driver: name,
    cause: `not needed; --driver ${name} tries it`,
  });
  const report: Report = {
    version,
    system: {
      node: process.version,
      runtime: describeRuntime(),
      platform: process.platform,
      arch: process.arch,
      release: release(),
    },
    driver: manager.driver,
    why: whyThisDriver(driver ?? driverFromEnvironment(), manager.driver),
    sdlWouldAdd: manager.driver === 'native' ? whatSdlWouldAdd(pads) : [],
    otherDrivers: AUTO_ORDER.filter((name) => name !== manager.driver).map((name) => {
      const failure = failures.find((it) => it.driver === name);
      return failure ? { ...failure, fix: failure.fix() } : notTried(name);
    }),
    sdl: withRealPath(sdl),
    database,
    databases,
    pads,
    hidden: [...hidden].map(([device, cause]) => ({
      name: device.name,
      id: usbId(device),
      cause,
      fix: `If it is a pad, pass the option allow: [${device.evdev && !resemblesController(device.evdev) ? JSON.stringify(device.name) : `'${usbId(device)}'`}].`,
    })),
    devices: nodes.map((node) => {
      const isHidden = [...hidden.keys()].some(
        ({ evdev }) => evdev?.name === node.name && usbId(evdev) === usbId(node),
      );
      return describeNode(node, !isHidden && classifyEvdev(node) === 'controller');
    }),
    problems: [...problems],
  };
  manager.close();
  return report;
}
