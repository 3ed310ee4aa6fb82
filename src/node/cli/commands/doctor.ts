import { homedir } from 'node:os';
import type {} from '../../files/folders.js';
import { ourCommand } from '../../system/advice.js';
import { capture } from '../doctor/capture.js';
import { examine, type Report } from '../doctor/examine.js';
import { count, print, printJson, printWrapped } from '../output.js';
import { adviceOnGuess, type DriverOption, isGuessed, summarize } from '../pads.js';

function printReport(report: Report): void {
  const { system, driver, why, sdlWouldAdd, otherDrivers, sdl, databases, pads, hidden, problems } = report;
  const section = (title: string, ...lines: string[]): void =>
    lines.forEach((line, at) =>
      printWrapped((at === 0 ? title : '').padEnd(10) + line, ' '.repeat(line.startsWith('  ') ? 12 : 10)),
    );
  section('Version', `gamepad-node ${report.version}`);
  section('System', `${system.runtime} on ${system.platform} ${system.release}, ${system.arch}`);
  section(
    'Driver',
    driver,
    `  ${why}`,
    ...otherDrivers.flatMap(({ driver: name, cause, fix }) => [`${name}: ${cause}`, ...(fix ? [`  ${fix}`] : [])]),
  );
  section('SDL', sdl ? `${sdl.version}, ${sdl.path}` : 'not loaded');
  section('With SDL', ...sdlWouldAdd);
  const files = databases.flatMap(({ mappings, ageInDays, path, sources }) => [
    `${count(mappings, 'mapping')}, ${count(ageInDays, 'day')} old, ${path}`,
    `  from ${sources.join(', ')}`,
  ]);
  section('Database', ...(files.length > 0 ? files : ['none']));
  section(
    'Pads',
    ...(pads.length > 0
      ? pads.flatMap((pad) => [
          `${pad.index}: ${summarize(pad)}`,
          `  ${pad.reason}`,
          ...(pad.isCalibrated ? ['  A saved calibration applies to it.'] : []),
          ...(isGuessed(pad) ? [`  ${adviceOnGuess(pad)}`] : []),
        ])
      : ['none']),
  );
  section('Hidden', ...hidden.flatMap(({ name, id, cause, fix }) => [`${name} (${id}): ${cause}`, `  ${fix}`]));
  section('Problems', ...(problems.length > 0 ? problems : ['none found']));
  print(
    '',
    'In a bug report, put:',
    '  - what you pressed, what you expected, and what happened instead;',
    `  - the output of ${ourCommand('doctor --json')}, with the pad plugged in;`,
    `  - for a control that is wrong or dead, the file that ${ourCommand('doctor --capture pad.json')} saves;`,
    '  - what your program prints when it runs with NODE_DEBUG=gamepad-node.',
  );
}

export async function doctor(options: DriverOption & { json?: boolean; capture?: string }): Promise<void> {
  if (options.capture !== undefined) return capture(options.capture);
  const report = await examine(options);
  if (!options.json) return printReport(report);
  // A bug report gets pasted in public, so it has no user's name in its paths, and no hash that an address could be found from.
  const home = homedir();
  const forThePublic = (key: string, value: unknown): unknown =>
    key === 'deviceId' ? undefined : typeof value === 'string' && home.length > 1 ? value.replaceAll(home, '~') : value;
  printJson(JSON.parse(JSON.stringify(report, forThePublic)), 2);
}
