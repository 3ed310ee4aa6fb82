import { Command, InvalidArgumentError, Option } from 'commander';
import { causeOf } from '../../portable/util/text.js';
import { isUsbIdFilter } from '../../portable/vocabulary/device-filter.js';
import { DRIVER_CHOICES } from '../manager/choose-driver.js';
import { BINARIES_FOLDER } from '../system/load-module.js';
import { SYSTEM_IDENTITIES } from '../virtual/system-gamepad.js';
import { calibrate } from './commands/calibrate.js';
import { checkFile, listDatabase, searchDatabase, showStats, updateDatabase } from './commands/db.js';
import { doctor } from './commands/doctor.js';
import { list } from './commands/list.js';
import { map } from './commands/map.js';
import { record } from './commands/record.js';
import { serve } from './commands/serve.js';
import { setup } from './commands/setup.js';
import { test } from './commands/test.js';
import { usb } from './commands/usb.js';
import { isWatchEvent, watch } from './commands/watch.js';
import { complain, version } from './output.js';
import { PLATFORMS } from './setup/gather-binaries.js';
import { MAPPABLE } from './wizard/wizard.js';

const USAGE_ERROR = 2;

function wholeNumberUpTo(max: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) > max)
      throw new InvalidArgumentError(`Expected a whole number up to ${max}.`);
    return Number(text);
  };
}

function repeatable(
  isValid: (text: string) => boolean,
  expectation: string,
): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => {
    if (!isValid(text)) throw new InvalidArgumentError(`Expected ${expectation}.`);
    return [...earlier, text];
  };
}

const driverOption = (): Option => new Option('--driver <name>', 'how to reach the pads').choices(DRIVER_CHOICES);
const demoOption = (): Option => new Option('--demo', 'use a virtual pad; needs no hardware and no SDL');
const indexOption = (): Option =>
  new Option('--index <number>', 'only the pad in this slot').argParser(wholeNumberUpTo(9999));
const tokenOption = (): Option => new Option('--token <token>', "the server's token").env('GAMEPAD_NODE_TOKEN');
const deviceOption = (): Option =>
  new Option('--device <vid[:pid]>', 'only these pads; may be repeated').argParser(
    repeatable(isUsbIdFilter, 'an id such as 054c or 054c:0ce6'),
  );

const program = new Command('gamepad-node')
  .description('Test game controllers. Without a command, draws them live; when piped, prints a line for each event.')
  .version(version)
  .enablePositionalOptions()
  .helpCommand(true)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : USAGE_ERROR));

const command = (parent: Command, name: string, description: string): Command =>
  parent.command(name).description(description).version(version);

command(program, 'list', 'list the connected pads')
  .option('--json', 'print JSON')
  .addOption(new Option('--sdl', 'print their mappings, for SDL_GAMECONTROLLERCONFIG').conflicts('json'))
  .addOption(driverOption())
  .action(list);

command(program, 'doctor', 'find out why a pad is missing or wrong')
  .option('--json', 'print a bug report')
  .addOption(new Option('--capture <file>', 'save what a pad sends for each control').conflicts(['json', 'driver']))
  .addOption(driverOption())
  .action(doctor);

command(program, 'setup', 'get SDL2, which knows more hardware, or the binaries that an application ships')
  .option('--force', 'download SDL even where the system has one')
  .option(
    '--platform <name>',
    `gather the binaries for one of ${PLATFORMS.join(', ')} in ${BINARIES_FOLDER}; may be repeated`,
    repeatable((name) => PLATFORMS.includes(name), `one of ${PLATFORMS.join(', ')}`),
  )
  .option('--no-sdl', 'with --platform: leave SDL out')
  .option(
    '--sha256 <hash>',
    'refuse a download of SDL that has another hash; may be repeated',
    repeatable((text) => /^[\da-f]{64}$/i.test(text), '64 hex digits'),
  )
  .action((options: Parameters<typeof setup>[0]) => {
    if (!options.sdl && !options.platform) program.error("error: option '--no-sdl' needs '--platform <name>'");
    return setup(options);
  });

command(program, 'map', 'make and save a mapping, one control at a time')
  .option(
    '--only <control>',
    'redo only this control, such as south or leftX; may be repeated',
    repeatable((name) => MAPPABLE.includes(name), `one of ${MAPPABLE.join(', ')}`),
  )
  .addOption(new Option('--reset', "remove the pad's saved line").conflicts('only'))
  .addOption(indexOption())
  .addOption(driverOption())
  .action(map);

command(program, 'calibrate', 'correct the drift and the travel of sticks, triggers and pedals')
  .addOption(new Option('--list', 'list the saved calibrations').conflicts('remove'))
  .option('--remove [id]', "remove the connected pad's calibration, or the one with this id")
  .addOption(indexOption())
  .addOption(driverOption())
  .action(calibrate);

command(program, 'record', 'record input until Ctrl-C')
  .argument('<file>')
  .addOption(indexOption())
  .option('--motion', 'also record the motion sensors')
  .option('--force', 'replace the file if it exists')
  .addOption(demoOption())
  .addOption(driverOption())
  .action(record);

command(program, 'serve', 'share the pads over WebSocket')
  .option('--host <address>', 'the address to bind (default: 127.0.0.1)')
  .option('--port <number>', 'the port (default: 7531)', wholeNumberUpTo(65535))
  .addOption(tokenOption())
  .option('--origin <origin>', 'a web page that may connect; may be repeated', repeatable(Boolean, 'an origin'))
  .option('--forces', 'let clients play forces on a wheel or a stick')
  .addOption(new Option('--combine [how]', 'share all the pads as one').choices(['extras', 'overlap']).preset('extras'))
  .addOption(demoOption())
  .addOption(deviceOption())
  .addOption(driverOption())
  .action(serve);

command(program, 'usb', 'export a pad over USB/IP, as a wired Xbox 360 pad')
  .option('--host <address>', 'the address to bind (default: 127.0.0.1)')
  .option('--port <number>', 'the port (default: 3240)', wholeNumberUpTo(65535))
  .option('--connect <url>', 'take the pad from a "gamepad-node serve"')
  .option('--combine', 'let all the pads move the one that is exported')
  .addOption(demoOption().conflicts('connect'))
  .addOption(tokenOption())
  .addOption(deviceOption())
  .addOption(driverOption())
  .action(usb);

command(program, 'watch', 'run a command on an event')
  .usage('[options] --on <event> -- <command...>')
  .argument('<command...>')
  .requiredOption(
    '--on <event>',
    'connect, disconnect, low-battery, button, or a button such as home; may be repeated',
    repeatable(isWatchEvent, 'connect, disconnect, low-battery, button, or the name of a button such as south'),
  )
  .addOption(deviceOption())
  .addOption(driverOption())
  .action(watch);

const db = command(program, 'db', 'work with the mapping database and mapping files');
command(db, 'update', 'download the newest database')
  .option('--from <folder>', 'take the sources from a folder or URL')
  .action(updateDatabase);
command(db, 'search', 'find out whether a controller is known')
  .argument('<text...>', 'words of a name, an id such as 054c:0ce6, or a GUID')
  .action(searchDatabase);
command(db, 'list', 'list every controller in the database').option('--json', 'print JSON').action(listDatabase);
command(db, 'check', 'check an SDL or EmulationStation file')
  .argument('<file>')
  .option('--json', 'print JSON')
  .action(checkFile);
command(db, 'stats', 'count what the database covers').action(showStats);

program
  .option('--json', 'print JSON lines instead of drawing')
  .addOption(demoOption().conflicts(['replay', 'connect']))
  .addOption(new Option('--replay <file>', 'play a recording').conflicts('connect'))
  .option('--connect <url>', 'show the pads of a "gamepad-node serve"')
  .addOption(tokenOption())
  .addOption(
    new Option('--export [identity]', 'with --connect: give those pads to every program here (Linux)')
      .choices(SYSTEM_IDENTITIES)
      .preset('xbox360'),
  )
  .addOption(driverOption())
  .allowExcessArguments()
  .hook('preSubcommand', (_, subcommand) => {
    // They would be dropped in silence.
    const early = program.options.find((option) => program.getOptionValueSource(option.attributeName()) === 'cli');
    if (!early) return;
    const inner = subcommand.commands.find((it) => program.args.includes(it.name()));
    const name = [subcommand.name(), inner?.name()].filter(Boolean).join(' ');
    const takesIt = (inner ?? subcommand).options.some(({ long }) => long === early.long);
    program.error(
      takesIt
        ? `error: put '${early.long}' after the command '${name}'`
        : `error: the command '${name}' has no option '${early.long}'`,
    );
  })
  .action((options: Parameters<typeof test>[0]) => {
    // With a default action, commander no longer reports a mistyped command by itself.
    if (program.args.length > 0) (program as Command & { unknownCommand(): never }).unknownCommand();
    if (options.export && !options.connect) program.error("error: option '--export' needs '--connect <url>'");
    return test(options);
  });

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // The reader has had enough, as `head` does, or the terminal is gone.
  if (error.code === 'EPIPE' || error.code === 'EIO') process.exit();
  throw error;
});

program.parseAsync().catch((error: unknown) => {
  // Last, so that it comes after the terminal has been restored.
  process.on('exit', () => complain(causeOf(error)));
  process.exit(1);
});
