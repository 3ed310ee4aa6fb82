import { usbId } from '../../../portable/util/text.js';
import { complain, print, printJson, printTable } from '../output.js';
import {
  adviceOnGuess,
  batteryInWords,
  describeWithBatteries,
  type DriverOption,
  isGuessed,
  openManager,
  rumbleSupport,
} from '../pads.js';

export async function list(options: DriverOption & { json?: boolean; sdl?: boolean }): Promise<void> {
  const manager = openManager(options);
  const pads = await describeWithBatteries(manager);
  const lines = options.sdl ? manager.getMappings() : '';
  manager.close();
  if (options.sdl) return lines ? print(...lines.split('\n')) : complain('No controller found.');
  if (options.json) return printJson(pads, 2);
  if (pads.length === 0) return print('No controller found. "gamepad-node doctor" may say why.');
  printTable([
    ['#', 'NAME', 'ID', 'TIER', 'SOURCE', 'RUMBLE', 'BATTERY'],
    ...pads.map((pad) => [
      String(pad.index),
      pad.name,
      usbId(pad),
      pad.tier,
      pad.source,
      rumbleSupport(pad),
      batteryInWords(pad) ?? '-',
    ]),
  ]);
  pads.filter(isGuessed).map(adviceOnGuess).forEach(complain);
}
