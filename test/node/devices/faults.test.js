import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, describe, expect, it } from 'vitest';
import { SDL_DRIVER as driver, scratchFolder } from '../../support/environment.js';
import { activeControls, collectWarnings, logEvents, nextTurn, openManager } from '../../support/managers.js';
import { runProgram } from '../../support/processes.js';
import { attachPad, detachAll, RAW, rawSdl } from '../../support/sdl-pads.js';

afterEach(detachAll);

const USER_EVENT = 0x8000;

function fillQueue() {
  const event = new Uint32Array(14).fill(USER_EVENT, 0, 1);
  while (rawSdl().PushEvent(event) === 1);
}

describe(`the ${driver} driver`, () => {
  it.for(['polls while it is full', 'polls only after the flush'])(
    "delivers what SDL's full queue dropped, to a program that %s",
    async (when) => {
      const manager = openManager({ driver });
      const [held, leaving] = [attachPad(), attachPad()];
      held.button(RAW.south, true);
      leaving.button(RAW.east, true);
      manager.getGamepads();
      await nextTurn();
      const log = logEvents(manager, ['buttonup', 'gamepaddisconnected']);

      fillQueue();
      held.button(RAW.south, false);
      held.axis(RAW.leftX, 32767);
      held.report();
      if (when.includes('while')) manager.getGamepads();
      leaving.detach();
      rawSdl().FlushEvents(0, 0xffff);
      expect([manager.getGamepads().map(Boolean), activeControls(manager)]).toEqual([[true, false], { leftX: 1 }]);
      await nextTurn();
      expect(log.sort()).toEqual(['buttonup 0 south', 'buttonup 1 east', 'gamepaddisconnected 1']);
    },
  );

  it('stops the main motors when the triggers are refused, and still plays them afterwards', async () => {
    const manager = openManager({ driver });
    const warnings = collectWarnings(manager);
    const pad = attachPad({ triggerRumble: true, refuses: ([kind]) => kind === 'triggers' });
    const actuator = manager.getGamepads()[0].vibrationActuator;
    const both = await actuator.playEffect('trigger-rumble', { duration: 20_000, strongMagnitude: 1, leftTrigger: 1 });
    expect([both, await actuator.pulse(1, 5), warnings.length]).toEqual(['preempted', true, 1]);
    expect(pad.commands.filter(([kind]) => kind === 'rumble').map(([, strong]) => strong)).toEqual([
      65535, 0, 65535, 0,
    ]);
  });

  it('sends a stop again that was refused', async () => {
    let stops = 0;
    const pad = attachPad({ refuses: ([, strong]) => strong === 0 && ++stops < 3 });
    await openManager({ driver }).getGamepads()[0].vibrationActuator.pulse(1, 5);
    await expect.poll(() => stops).toBe(3);
    await sleep(150);
    expect(pad.commands).toHaveLength(4);
  });

  it("keeps the user's mappings from SDL, and the environment as it was", async () => {
    const probe = openManager({ driver });
    attachPad({ known: false });
    const file = join(scratchFolder(), 'mappings.txt');
    // SDL would take this line, with the one good field.
    const text = `${probe.describe(0).guid},Bad,a:b5,b:nonsense,platform:${{ win32: 'Windows', darwin: 'Mac OS X' }[process.platform] ?? 'Linux'},\n`;
    writeFileSync(file, text);
    const { printed } = await runProgram(
      `const before = JSON.stringify(process.env), manager = new lib.GamepadManager().on('warning', ({ code }) => print(code));
      attachPad({ known: false });
      const sdl = (await import('./test/support/sdl-pads.js')).rawSdl();
      print([manager.describe(0).tier, sdl.IsGameController(0), sdl.GetHint('SDL_GAMECONTROLLERCONFIG_FILE'), JSON.stringify(process.env) === before]);`,
      { env: { GAMEPAD_NODE_DRIVER: driver, SDL_GAMECONTROLLERCONFIG_FILE: file, SDL_GAMECONTROLLERCONFIG: text } },
    );
    expect(printed).toEqual(['BAD_MAPPING', 'BAD_MAPPING', ['generic', 0, file, true]]);
  });
});
