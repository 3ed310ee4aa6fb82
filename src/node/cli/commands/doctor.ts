import { release } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { causeOf, quote, usbId } from '../../../portable/checks/text.js';
import type { GamepadDescription } from '../../../portable/core/describe.js';
import { isPadKey } from '../../../portable/vocabulary/evdev-codes.js';
import { readDatabase } from '../../database/reader.js';
import type { Driver } from '../../drivers/driver.js';
import { findUnreadablePads } from '../../drivers/evdev/permissions.js';
import { listEvdevPaths, readEvdev } from '../../linux/sysfs.js';
import { GamepadManager } from '../../manager/gamepad-manager.js';
import { homeFolder } from '../../system/folders.js';
import { count, print, printJson } from '../output.js';
import { describeWithBatteries, type DriverOption, summarize } from '../pads.js';

const DAY = 24 * 60 * 60 * 1000;
const OLD_DATABASE_DAYS = 180;

interface Report {
  system: { node: string; platform: string; arch: string; release: string };
  driver: string;
  otherDrivers: { driver: string; cause: string; fix?: string }[];
  sdl: Driver['sdl'];
  database: { path: string; builtAt: string; ageInDays: number; mappings: number } | null;
  pads: GamepadDescription[];
  hidden: { name: string; id: string; cause: string; fix: string }[];
  /** Each with its fix. */
  problems: string[];
}

/** The loader may have been given a bare name, or an addon that links SDL. */
function withRealPath(sdl: Driver['sdl']): Driver['sdl'] {
  const { sharedObjects } = process.report.getReport() as { sharedObjects: string[] };
  return (
    sdl &&
    (/[/\\].*SDL2/.test(sdl.path)
      ? sdl
      : { ...sdl, path: sharedObjects.find((path) => /SDL2[^/\\]*$/.test(path)) ?? sdl.path })
  );
}

/** Readable devices with a pad's keys that SDL did not take for joysticks. */
function findPassedOver(seenIds: readonly string[]): string[] {
  const unreadable = findUnreadablePads().map(({ path }) => path);
  return listEvdevPaths().flatMap((path) => {
    const evdev = readEvdev(path);
    if (!evdev?.keys.some(isPadKey) || seenIds.includes(usbId(evdev)) || unreadable.includes(path)) return [];
    return `SDL does not list ${quote(evdev.name)} (${usbId(evdev)}). If it is a pad, set SDL_JOYSTICK_DEVICE=${path}.`;
  });
}

async function examine({ driver }: DriverOption): Promise<Report> {
  const problems = new Set<string>();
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
  const database = readDatabase(
    (_, message) => problems.add(message),
    ({ path, header: { builtAt, sources } }) => ({
      path,
      builtAt,
      ageInDays: Math.floor((Date.now() - Date.parse(builtAt)) / DAY),
      mappings: sources.reduce((total, { mappings }) => total + mappings, 0),
    }),
  );
  await nextTurn();
  if (!database || database.ageInDays > OLD_DATABASE_DAYS) {
    problems.add(`The mapping database is ${database ? 'old' : 'missing'}. Run "gamepad-node db update".`);
  }
  if (sdl) for (const problem of findPassedOver([...pads, ...hidden.keys()].map(usbId))) problems.add(problem);

  const notTried = (name: string): { driver: string; cause: string } => ({
    driver: name,
    cause: `not needed; --driver ${name} tries it`,
  });
  const report: Report = {
    system: { node: process.version, platform: process.platform, arch: process.arch, release: release() },
    driver: manager.driver,
    otherDrivers: ['kmamal', 'direct']
      .filter((name) => name !== manager.driver)
      .map((name) => failures.find((failure) => failure.driver === name) ?? notTried(name)),
    sdl: withRealPath(sdl),
    database,
    pads,
    hidden: [...hidden].map(([device, cause]) => ({
      name: device.name,
      id: usbId(device),
      cause,
      fix: `If it is a pad, pass the option allow: ['${usbId(device)}'].`,
    })),
    problems: [...problems],
  };
  manager.close();
  return report;
}

function printReport({ system, driver, otherDrivers, sdl, database, pads, hidden, problems }: Report): void {
  const section = (title: string, ...lines: string[]): void =>
    print(...lines.map((line, at) => (at === 0 ? title : '').padEnd(10) + line));
  section('System', `Node ${system.node} on ${system.platform} ${system.release}, ${system.arch}`);
  section(
    'Driver',
    driver,
    ...otherDrivers.flatMap(({ driver: name, cause, fix }) => [`${name}: ${cause}`, ...(fix ? [`  ${fix}`] : [])]),
  );
  section('SDL', sdl ? `${sdl.version}, ${sdl.path}` : 'not loaded');
  section(
    'Database',
    database
      ? `${count(database.mappings, 'mapping')}, ${count(database.ageInDays, 'day')} old, ${database.path}`
      : 'none',
  );
  section(
    'Pads',
    ...(pads.length > 0 ? pads.flatMap((pad) => [`${pad.index}: ${summarize(pad)}`, `  ${pad.reason}`]) : ['none']),
  );
  section('Hidden', ...hidden.flatMap(({ name, id, cause, fix }) => [`${name} (${id}): ${cause}`, `  ${fix}`]));
  section('Problems', ...(problems.length > 0 ? problems : ['none found']));
}

export async function doctor(options: DriverOption & { json?: boolean }): Promise<void> {
  const report = await examine(options);
  if (!options.json) return printReport(report);
  // A bug report gets pasted in public, so the user's name stays out of its paths.
  const home = homeFolder();
  const withoutHome = (_: string, value: unknown): unknown =>
    typeof value === 'string' && home.length > 1 ? value.replaceAll(home, '~') : value;
  printJson(JSON.parse(JSON.stringify(report, withoutHome)), 2);
}
