import type { GamepadManager } from '../../manager/gamepad-manager.js';
import { print, printJson } from '../output.js';
import { createDescriber, summarize } from '../pads.js';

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
