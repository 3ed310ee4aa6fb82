import { closeSync } from 'node:fs';
import { usbId } from '../../../portable/util/text.js';
import type { Gamepad } from '../../../portable/web/gamepad.js';
import { openUinput } from '../../devices/linux/uinput/device.js';
import { GamepadManager } from '../../manager/gamepad-manager.js';
import { replayGamepads } from '../../recording/replay.js';
import { createSystemGamepad, type SystemGamepadOptions } from '../../virtual/system-gamepad.js';
import { complain, print, printJson } from '../output.js';
import { adviceOnGuess, connectAndReport, createDescriber, type DriverOption, isGuessed, summarize } from '../pads.js';
import { exitOnSignals, isInteractive } from '../screen/terminal.js';
import { explainSilences } from '../silent-pads.js';
import { startDemo } from '../tester/demo.js';
import { Tester } from '../tester/tester.js';
import { checkHealth } from '../tester/verdict.js';
import { mirrorPad } from '../twin.js';

/** The tester without a terminal: one line for each event. */
export function logEvents(manager: GamepadManager, json: boolean): void {
  const describe = createDescriber(manager);
  const log = (type: string, index: number, details: object, text: string, time: number = performance.now()): void => {
    if (json) printJson({ type, timestamp: Math.round(time * 10) / 10, index, ...details });
    else print(`${(time / 1000).toFixed(3)} pad ${index} ${type} ${text}`);
  };

  for (const type of ['gamepadconnected', 'gamepaddisconnected'] as const) {
    manager.on(type, ({ gamepad }) => {
      const pad = describe(gamepad);
      const { name, guid, vendorId, productId, tier, source } = pad;
      log(type, pad.index, { name, guid, vendorId, productId, tier, source }, summarize(pad));
    });
  }
  for (const type of ['buttondown', 'buttonup', 'buttonchange', 'axismove'] as const) {
    manager.on(type, ({ gamepad, timestamp, ...event }) => {
      // For a digital button it would only repeat the press.
      if (type === 'buttonchange' && !event.name.endsWith('Trigger')) return;
      log(type, gamepad.index, event, `${event.name} ${event.value.toFixed(3)}`, timestamp);
    });
  }
  manager.on('batterychange', ({ gamepad, level }) =>
    log('batterychange', gamepad.index, { level }, level ?? 'unknown'),
  );
}

/** Gives each of the manager's pads a twin that the whole system sees. The promise only ever rejects. */
function exportPads(manager: GamepadManager, identity: SystemGamepadOptions['identity']): Promise<never> {
  // Fails now, and not when the first pad arrives.
  closeSync(openUinput());
  const removers = new WeakMap<Gamepad, () => void>();

  const addTwin = async (gamepad: Gamepad): Promise<void> => {
    const twin = await createSystemGamepad({ identity });
    if (!gamepad.connected) return twin.disconnect();
    const stop = mirrorPad(manager, gamepad, twin);
    removers.set(gamepad, () => {
      stop();
      twin.disconnect();
    });
  };

  return new Promise((_, reject) => {
    manager.on('gamepadconnected', ({ gamepad }) => void addTwin(gamepad).catch(reject));
    manager.on('gamepaddisconnected', ({ gamepad }) => removers.get(gamepad)?.());
  });
}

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

  const healthOf = checkHealth(manager, { json, isRemote: origin === 'remote' });
  const tester = isInteractive() && !json ? new Tester(manager, origin, healthOf) : null;
  const notify = (message: string): void => (tester ? tester.notify(message) : complain(message));
  if (!tester) {
    logEvents(manager, json);
    exitOnSignals();
  }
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
