import { usbId } from '../../../portable/checks/text.js';
import { explainSilences } from '../silent-pads.js';
import { GamepadManager } from '../../manager/gamepad-manager.js';
import { replayGamepads } from '../../recording/replay.js';
import type { SystemGamepadOptions } from '../../virtual/system-gamepad.js';
import { connectAndReport } from '../connect.js';
import { complain } from '../output.js';
import { adviceOnGuess, type DriverOption, isGuessed } from '../pads.js';
import { exitOnSignals, isInteractive } from '../screen/terminal.js';
import { startDemo } from '../tester/demo.js';
import { logEvents } from '../tester/event-log.js';
import { exportPads } from '../tester/export-pads.js';
import { checkHealth } from '../tester/health-check.js';
import { Tester } from '../tester/tester.js';

interface TestFlags extends DriverOption {
  json?: boolean;
  demo?: boolean;
  replay?: string;
  connect?: string;
  token?: string;
  export?: SystemGamepadOptions['identity'];
}

export async function test(flags: TestFlags): Promise<void> {
  const { demo, replay, connect, token, json = false } = flags;
  const origin = demo ? 'demo' : replay !== undefined ? 'replay' : connect !== undefined ? 'remote' : null;
  const manager = new GamepadManager({ driver: origin ? 'none' : flags.driver });
  const exporting = flags.export && exportPads(manager, flags.export);

  const tester = isInteractive() && !json ? new Tester(manager, origin) : null;
  const notify = (message: string): void => (tester ? tester.notify(message) : complain(message));
  if (!tester) {
    logEvents(manager, json);
    exitOnSignals();
  }
  checkHealth(manager, { json, isRemote: origin === 'remote' });
  manager.on('warning', ({ message }) => notify(message));

  if (!origin) {
    manager.on('gamepadconnected', ({ gamepad }) => {
      const pad = manager.describe(gamepad.index);
      if (pad) explainSilences([usbId(pad)]).forEach(notify);
      if (pad && !tester && isGuessed(pad)) complain(adviceOnGuess(pad));
    });
  }

  if (demo) startDemo(manager);
  if (connect !== undefined) connectAndReport(manager, connect, token, notify);
  if (replay !== undefined) {
    const { cutOff } = await replayGamepads(replay, { manager });
    if (cutOff) notify(`${replay} is cut off; it was played up to the cut.`);
    else tester?.notify('The recording has ended.');
    if (!tester) setImmediate(() => manager.close());
  }
  await exporting;
}
