import { setTimeout as sleep } from 'node:timers/promises';
import { connectGamepads } from '../../entries/remote.js';
import type { CombinedGamepad } from '../../portable/combine/combination.js';
import { describePad, type GamepadDescription } from '../../portable/core/describe.js';
import type { Pad } from '../../portable/core/pad.js';
import { hubOf } from '../../portable/globals/installation.js';
import { usbId } from '../../portable/util/text.js';
import { type DeviceFilter, matchesAny } from '../../portable/vocabulary/device-filter.js';
import type { Gamepad } from '../../portable/web/gamepad.js';
import { batteriesRead } from '../devices/linux/sys/battery.js';
import type { DriverChoice } from '../manager/choose-driver.js';
import { GamepadManager } from '../manager/gamepad-manager.js';
import { complain } from './output.js';
import { startDemo } from './tester/demo.js';

export interface DriverOption {
  readonly driver?: DriverChoice;
  /** A virtual pad in place of the real ones. */
  readonly demo?: boolean;
}

/** A manager whose warnings go to standard error. */
export function openManager({ driver, demo }: DriverOption): GamepadManager {
  const manager = new GamepadManager({ driver: demo ? 'none' : driver });
  if (demo) startDemo(manager);
  return manager.on('warning', ({ message }) => complain(message));
}

export function describeAll(manager: GamepadManager): GamepadDescription[] {
  return manager.getGamepads().flatMap((gamepad) => (gamepad && manager.describe(gamepad.index)) ?? []);
}

/** A pad that must be asked for its level may never answer. */
const BATTERY_TIME = 1500;

/** Apple's GameController framework announces its pads only after the run loop has run for a while, which each poll does. */
const RUN_LOOP = { passes: 70, interval: 20 };

export async function describeWithBatteries(manager: GamepadManager): Promise<GamepadDescription[]> {
  const needsRunLoop = process.platform === 'darwin' && manager.diagnose().sdl !== null;
  for (let pass = 0; needsRunLoop && pass < RUN_LOOP.passes; pass++)
    await sleep(RUN_LOOP.interval, manager.getGamepads());
  const late = new AbortController();
  await Promise.race([batteriesRead(), sleep(BATTERY_TIME, null, late)]);
  late.abort();
  return describeAll(manager);
}

/** Describes the pad of an event, even once it has left its slot. */
export function createDescriber(manager: GamepadManager): (gamepad: Gamepad) => GamepadDescription {
  const hub = hubOf(manager, 'manager');
  const pads = new WeakMap<Gamepad, Pad>(hub.pads.map((pad) => [pad.live, pad]));
  hub.watch({ demand: 'nothing', keepsAlive: false, connected: (pad) => pads.set(pad.live, pad) });
  return (gamepad) => describePad(pads.get(gamepad)!);
}

export function rumbleSupport({ capabilities: { rumble, triggerRumble } }: GamepadDescription): string {
  return [rumble && 'motors', triggerRumble && 'triggers'].filter(Boolean).join(' and ') || 'none';
}

export function batteryInWords({ battery, batteryPercent, isCharging }: GamepadDescription): string | null {
  const amount = batteryPercent === null ? battery : `${Math.round(batteryPercent)}%`;
  return isCharging ? `${batteryPercent === null ? '' : `${amount}, `}charging` : amount;
}

export function summarize(pad: GamepadDescription): string {
  return `${pad.name} (${usbId(pad)}), tier ${pad.tier} from ${pad.source}`;
}

/** Whether all or a part of its layout is a guess. */
export function isGuessed({ tier, reason }: GamepadDescription): boolean {
  return tier === 'generic' || reason.includes('layout is a guess');
}

export function adviceOnGuess({ index }: GamepadDescription): string {
  return `The layout of pad ${index} is a guess. If it is wrong, run "gamepad-node map".`;
}

/** npx passes Ctrl-C on to its child, which so gets it twice. Only a later one ends the command by force. */
const REPEAT_TIME = 1000;

/** Resolves on Ctrl-C or a request to terminate, for commands that run until then. */
export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = (signal: NodeJS.Signals): void => {
      resolve();
      setTimeout(() => process.off(signal, onSignal), REPEAT_TIME).unref();
    };
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, onSignal);
  });
}

/** Keeps all the pads, or those that match in the filters' order, combined as one, however many come. */
export function combineAll(manager: GamepadManager, overlap: boolean, filters?: readonly DeviceFilter[]): void {
  const hub = hubOf(manager, 'manager');
  let combined: CombinedGamepad | undefined;
  const matching = (filter: DeviceFilter): number[] =>
    hub.pads.flatMap(({ device, index }) => (matchesAny([filter], device.details) ? index : []));
  const indices = (): number[] => [...new Set((filters ?? [/(?:)/]).flatMap(matching))];
  manager.on('gamepadconnected', () => {
    if (indices().length < 2) return;
    combined?.split();
    const all = indices();
    combined = all.length > 1 ? manager.combine(all, { overlap }) : undefined;
  });
}

/** Shows a server's pads in the manager, and says when the link comes and goes. */
export function connectAndReport(
  manager: GamepadManager,
  url: string,
  token: string | undefined,
  notify: (message: string) => void,
): void {
  let lastReason: string | null = null;
  connectGamepads(url, { manager, token })
    .on('linkup', () => {
      lastReason = null;
      notify('Connected to the server.');
    })
    .on('linkdown', ({ reason }) => {
      if (reason !== lastReason) notify(`No link: ${reason}. Trying again.`);
      lastReason = reason;
    });
}
