import { causeOf } from '../../../portable/util/text.js';
import { calibrated, type Calibration, isOneWay, type Travel } from '../../calibration/calibration.js';
import type { Measurement } from '../../calibration/measurement.js';
import { calibrationPath } from '../../calibration/store.js';
import { calibrationFromEnvironment } from '../../manager/options.js';
import { complain, print, printTable, printWrapped } from '../output.js';
import { describeAll, describeWithBatteries, type DriverOption, openManager } from '../pads.js';
import type { Canvas } from '../screen/canvas.js';
import { runScreen, type Screen, type Stage } from '../screen/run-screen.js';
import { drawBar, drawKeys, drawTitle } from '../screen/widgets.js';

interface Subject {
  readonly index: number;
  readonly name: string;
  readonly measuring: Measurement;
  /** Once it is saved. */
  readonly calibration?: Calibration;
}

const INSTRUCTIONS = {
  resting: 'Leave the pad alone for a moment.',
  moving: 'Move each stick, trigger and pedal to its ends. Then let go, and press Enter.',
};

const [FIRST_ROW, COLUMN_WIDTH] = [5, 39];

function drawProgress(canvas: Canvas, { name, measuring: { phase, controls } }: Subject, notice: string): void {
  drawTitle(canvas, 'gamepad-node calibrate', name);
  canvas.writeWrapped(1, 2, INSTRUCTIONS[phase === 'resting' ? phase : 'moving'], 'bold');
  const rows = Math.max(1, canvas.height - FIRST_ROW - 4);
  controls.forEach(({ name, progress }, at) => {
    const [column, row] = [1 + Math.floor(at / rows) * COLUMN_WIDTH, FIRST_ROW + (at % rows)];
    canvas.write(column, row, name);
    drawBar(canvas, column + 14, row, 16, progress);
    if (progress === 1) canvas.write(column + 31, row, 'moved', 'dim');
  });
  canvas.writeWrapped(1, canvas.height - 4, notice, 'warning');
  drawKeys(canvas, [
    ['Enter', 'save'],
    ['Q', 'quit without saving'],
  ]);
}

function measure(stage: Stage<Subject>, wanted: number | undefined): Screen {
  const { manager } = stage;
  let subject: Subject | undefined;
  let pressed: number | undefined;
  manager.on('buttonup', ({ gamepad }) => (pressed = gamepad.index));
  manager.on('gamepaddisconnected', ({ gamepad }) => {
    if (gamepad.index === subject?.index) stage.finish(new Error('The pad was disconnected. Nothing was saved.'));
  });
  return {
    draw(canvas) {
      const pads = describeAll(manager);
      const pad = pads.find(({ index }) => index === (wanted ?? (pads.length > 1 ? pressed : index)));
      try {
        subject ??= pad && { ...pad, measuring: manager.calibrate(pad.index) };
      } catch (error) {
        stage.finish(error as Error);
      }
      if (subject) drawProgress(canvas, subject, stage.notice);
      else if (wanted !== undefined || pads.length < 2) return false;
      else canvas.write(1, 2, 'Press a button on the pad to calibrate, or Q to quit.', 'bold');
      return true;
    },
    press(key) {
      if (key !== 'return' || subject?.measuring.phase !== 'moving') return;
      if (!subject.measuring.controls.some(({ progress }) => progress >= 0.5)) return stage.finish(subject);
      // A measurement that is refused goes on, so that the player can let go and try again.
      subject.measuring.save().then(
        (calibration) => stage.finish({ ...subject!, calibration }),
        (error) => (stage.notice = causeOf(error).replace(/^save: /, 'Not saved: ')),
      );
    },
  };
}

interface CalibrateFlags extends DriverOption {
  index?: number;
  list?: boolean;
  remove?: string | true;
}

/** As a game reads it: a trigger goes from 0 to 1. */
function readings(name: string, travel: Travel, correct: (position: number) => number): string[] {
  const { min, rest, max } = travel;
  const show = (position: number): string =>
    (name.endsWith('Trigger') && isOneWay(travel) ? (correct(position) + 1) / 2 : correct(position)).toFixed(2);
  const ends = isOneWay(travel) ? [rest === min ? max : min] : [min, max];
  return [show(rest), ends.map(show).join(' and ')];
}

function printBeforeAndAfter({ controls }: Calibration): void {
  const rows = Object.entries(controls).map(([name, travel]) => [
    name,
    ...readings(name, travel, (position) => position),
    ...readings(name, travel, (position) => calibrated(position, travel)),
  ]);
  printTable([['Control', 'Rested at', 'Reached', 'Now rests at', 'Now reaches'], ...rows]);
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
  const subject = await runScreen<Subject>('calibrate', flags, (stage) => measure(stage, flags.index));
  const calibration = subject?.calibration;
  if (!calibration || Object.keys(calibration.controls).length === 0)
    return print(`Nothing was saved${subject ? ', since no control was moved' : ''}.`);

  printBeforeAndAfter(calibration);
  print(
    '',
    `Saved to ${calibrationPath(calibration.deviceId)}.`,
    'Programs that use gamepad-node get it when they next start.',
  );
  if (subject.measuring.followsPort)
    printWrapped(
      'This pad has no serial number of its own, so the calibration belongs to the port that it is plugged into.',
    );
  if (!calibrationFromEnvironment()) complain('GAMEPAD_NODE_CALIBRATION is off here, so it does not apply yet.');
}
