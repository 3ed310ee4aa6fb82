import { calibrated, type Calibration, isOneWay, type Travel } from '../../calibration/calibration.js';
import { calibrationPath } from '../../calibration/store.js';
import { GamepadManager } from '../../manager/gamepad-manager.js';
import { calibrationFromEnvironment } from '../../manager/options.js';
import { measureOnScreen } from '../calibration-screen.js';
import { complain, print, printTable } from '../output.js';
import { describeWithBatteries, type DriverOption, openManager } from '../pads.js';
import { isInteractive } from '../screen/terminal.js';

interface CalibrateFlags extends DriverOption {
  index?: number;
  list?: boolean;
  remove?: string | true;
}

/** As a game reads it: a trigger goes from 0 to 1. */
function readings(name: string, travel: Travel, correct: (position: number) => number): string {
  const { min, rest, max } = travel;
  const show = (position: number): string =>
    (name.endsWith('Trigger') && isOneWay(travel) ? (correct(position) + 1) / 2 : correct(position)).toFixed(2);
  const ends = isOneWay(travel) ? [rest === min ? max : min] : [min, max];
  return `rests at ${show(rest)}, reaches ${ends.map(show).join(' and ')}`;
}

function printBeforeAndAfter({ controls }: Calibration): void {
  const rows = Object.entries(controls).map(([name, travel]) => [
    name,
    readings(name, travel, (position) => position),
    readings(name, travel, (position) => calibrated(position, travel)),
  ]);
  printTable([['Control', 'Before', 'After'], ...rows]);
}

function listSaved(): void {
  const saved = openManager({ driver: 'none' }).listCalibrations();
  if (saved.length === 0) return print('No calibration is saved.');
  printTable([
    ['Id', 'Pad', 'Controls'],
    ...saved.map((it) => [it.deviceId, it.name, Object.keys(it.controls).join(', ')]),
  ]);
}

async function removeSaved({ driver, index, remove }: CalibrateFlags): Promise<void> {
  const manager = openManager({ driver: remove === true ? driver : 'none' });
  const pads = (await describeWithBatteries(manager)).filter((pad) => pad.index === (index ?? pad.index));
  manager.close();
  const [deviceId, other] = remove === true ? pads.map((pad) => pad.deviceId) : [remove];
  if (deviceId === undefined || other !== undefined)
    throw new Error(
      'Say which pad: with --index, or with --remove and an id that "gamepad-node calibrate --list" shows.',
    );
  if (!manager.removeCalibration(deviceId)) throw new Error(`No calibration is saved for ${deviceId}.`);
  print(`Removed the calibration of ${deviceId}.`);
}

export async function calibrate(flags: CalibrateFlags): Promise<void> {
  if (flags.list) return listSaved();
  if (flags.remove !== undefined) return removeSaved(flags);
  if (!isInteractive() || !process.stdin.isTTY) throw new Error('"gamepad-node calibrate" needs a terminal.');
  const manager = new GamepadManager({ driver: flags.driver });
  const subject = await measureOnScreen(manager, flags.index);
  const calibration = subject?.calibration;
  manager.close();
  if (!calibration || Object.keys(calibration.controls).length === 0)
    return print(`Nothing was saved${subject ? ', since no control was moved' : ''}.`);

  printBeforeAndAfter(calibration);
  print(
    '',
    `Saved to ${calibrationPath(calibration.deviceId)}.`,
    'Programs that use gamepad-node get it when they next start.',
  );
  if (subject.measuring.followsPort)
    print('This pad has no serial number of its own, so the calibration belongs to the port that it is plugged into.');
  if (!calibrationFromEnvironment()) complain('GAMEPAD_NODE_CALIBRATION is off here, so it does not apply yet.');
}
