// The whole contract, for a bench whose pads can have any shape: SDL's virtual joysticks, or uinput devices in a real kernel.
import { setTimeout as sleep } from 'node:timers/promises';
import { Axis, Button } from 'gamepad-node';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { activeControls, collectWarnings, logEvents, nextTurn, openManager } from '../../../support/managers.js';
import { RAW } from '../../../support/sdl-pads.js';
import { BACKEND_CONTRACT } from './every-backend.js';

const LONG = { duration: 20_000, strongMagnitude: 1 };

export function driverContract(driver, { attachPad, detachAll, teachLine, TRAITS }) {
  const { source, burst, hasTriggerMotors } = TRAITS;
  afterEach(detachAll);

  /** A manager with one pad, whose connection has been announced. */
  async function connect(padOptions, managerOptions) {
    const manager = openManager({ driver, ...managerOptions });
    const pad = attachPad(padOptions);
    const [gamepad] = manager.getGamepads();
    await nextTurn();
    return { manager, pad, gamepad, actuator: gamepad.vibrationActuator, active: () => activeControls(manager) };
  }

  function plug() {
    const pad = attachPad();
    return {
      south(isDown) {
        pad.button(RAW.south, isDown);
        pad.report();
      },
      stick: (x, y) => pad.axes({ [RAW.leftX]: Math.round(x * 32767), [RAW.leftY]: Math.round(y * 32767) }),
      isRumbling: () => pad.commands.at(-1)?.[1] > 0,
      unplug: pad.detach,
    };
  }

  const open = (options) => openManager({ driver, ...options });
  for (const [name, run] of Object.entries(BACKEND_CONTRACT))
    it(name, () => expect(run({ open, plug })).resolves.toBeUndefined());

  describe('values', () => {
    it('describes a pad as Chromium does', async () => {
      const { manager, gamepad } = await connect({ name: 'Pad One', vendorId: 0x054c, productId: 0x0ce6 });
      expect(manager.driver).toBe(driver);
      expect(gamepad).toMatchObject({
        id: 'Pad One (STANDARD GAMEPAD Vendor: 054c Product: 0ce6)',
        index: 0,
        connected: true,
        mapping: 'standard',
        axes: [0, 0, 0, 0],
        touches: [],
      });
      expect(gamepad.buttons.map(({ value }) => value)).toEqual(Array(17).fill(0));
      expect(manager.describe(0)).toMatchObject({
        name: 'Pad One',
        vendorId: 0x054c,
        productId: 0x0ce6,
        tier: 'sdl',
        source,
        family: 'playstation',
        labels: { south: 'Cross', select: 'Create' },
        raw: { axes: [0, 0, 0, 0, -1, -1] },
        capabilities: { rumble: true, triggerRumble: false, led: false, touchpad: false, motion: false },
      });
      expect(manager.describe(1)).toBeNull();
    });

    it('puts each button and axis in its standard place, in the very next call', async () => {
      const { pad, active } = await connect();
      for (const name of Object.keys(Button).filter((name) => !name.endsWith('Trigger'))) {
        pad.button(RAW[name], true);
        expect(active()).toEqual({ [name]: 1 });
        pad.button(RAW[name], false);
      }
      for (const name of Object.keys(Axis)) {
        for (const [raw, value] of [
          [-32768, -1],
          [32767, 1],
          [-16384, -0.5],
          [1, 1 / 32767],
        ]) {
          pad.axis(RAW[name], raw);
          expect(active()).toEqual({ [name]: value });
        }
        pad.axis(RAW[name], 0);
      }
    });

    it('runs a trigger from 0 to 1, pressed above 30/255 and touched above 0', async () => {
      const { manager, pad } = await connect();
      const at = (raw) => {
        pad.axis(RAW.rightTrigger, raw);
        const { value, pressed, touched } = manager.getGamepads()[0].buttons[7];
        return [Number(value.toFixed(4)), pressed, touched];
      };
      expect([-32768, -32700, -25100, -25000, 0, 32767].map(at)).toEqual([
        [0, false, false],
        [0.001, false, true],
        [0.117, false, true],
        [0.1185, true, true],
        [0.5, true, true],
        [1, true, true],
      ]);
    });

    it('reads the true value of a stick that was held while the pad connected', async () => {
      const { pad, active } = await connect({ held: { 0: -16384, 1: 32767, 4: 32767 } });
      expect(active()).toEqual({ leftX: -0.5, leftY: 1, leftTrigger: 1 });
      pad.axis(0, 0);
      pad.axis(1, 0);
      pad.axis(4, -32768);
      expect(active()).toEqual({});
    });

    it('lists extra buttons from 17 on', async () => {
      const { manager, pad, gamepad } = await connect({ buttons: 18, productId: 18 });
      expect(manager.describe(0).buttons.slice(17)).toEqual(['share', 'paddle1', 'paddle2']);
      pad.button(15, true);
      expect([gamepad.buttons.length, manager.getGamepads()[0].buttons[17].pressed]).toEqual([20, true]);
    });

    it('applies the whole grammar of a line that it knows', async () => {
      const options = { known: false, productId: 0x77, hats: 1 };
      const probe = await connect(options);
      const { guid } = probe.manager.describe(0);
      probe.manager.close();
      probe.pad.detach();
      teachLine(`${guid},Odd,a:h0.4,b:+a0,x:-a0,leftx:a1~,lefttrigger:b3,righttrigger:+a2,-righty:b1,+righty:h0.2,`);

      const { manager, pad, active } = await connect(options);
      expect([manager.describe(0).tier, active()]).toEqual(['sdl', {}]);
      pad.hat(0, 6);
      pad.axis(0, -30000);
      pad.axis(1, -32768);
      pad.axis(2, 32767);
      pad.button(3, true);
      expect(active()).toEqual({ south: 1, rightY: 1, west: 1, leftX: 1, rightTrigger: 1, leftTrigger: 1 });
    });

    it('guesses a layout for a pad that nothing knows', async () => {
      const { manager, pad, active } = await connect({ known: false, buttons: 12, axes: 4, hats: 1 });
      expect(manager.describe(0)).toMatchObject({ tier: 'generic', source: 'DirectInput style' });
      pad.button(1, true);
      pad.hat(0, 9);
      expect(active()).toEqual({ south: 1, dpadUp: 1, dpadLeft: 1 });
    });
  });

  describe('objects', () => {
    it('gives a new array of frozen snapshots, each the same until its pad changes', async () => {
      const { manager, pad, gamepad } = await connect();
      attachPad();
      const before = manager.getGamepads();
      expect(manager.getGamepads()).not.toBe(before);
      expect(before[0]).toBe(gamepad);
      expect([gamepad, gamepad.buttons, gamepad.axes, gamepad.buttons[0]].every(Object.isFrozen)).toBe(true);

      const start = performance.now();
      pad.button(RAW.south, true);
      const after = manager.getGamepads();
      expect(after[1]).toBe(before[1]);
      expect([gamepad.buttons[0].pressed, after[0].buttons[0].pressed]).toEqual([false, true]);
      expect(after[0].timestamp).toBeGreaterThanOrEqual(start);
      expect(after[0].timestamp).toBeLessThanOrEqual(performance.now());
      expect(after[0].vibrationActuator).toBe(gamepad.vibrationActuator);
    });

    it('keeps the object of an event, and its buttons, live with no call to getGamepads', async () => {
      const pad = attachPad();
      const manager = openManager({ driver });
      const { gamepad } = await new Promise((resolve) => manager.once('gamepadconnected', resolve));
      const [south] = gamepad.buttons;
      pad.button(RAW.south, true);
      pad.axis(RAW.leftX, 32767);
      await sleep(3);
      expect([south.pressed, gamepad.axes[0]]).toEqual([true, 1]);
      pad.detach();
      await sleep(3);
      expect([gamepad.connected, south.pressed, gamepad.axes]).toEqual([false, false, [0, 0, 0, 0]]);
    });
  });

  describe('hot-plug', () => {
    it('frees the slot of the pad that was unplugged and reuses the lowest', () => {
      const manager = openManager({ driver });
      const names = () => manager.getGamepads().map((gamepad) => gamepad && gamepad.id[0]);
      const pads = ['a', 'b', 'c'].map((name) => attachPad({ name }));
      expect(names()).toEqual(['a', 'b', 'c']);
      pads[0].detach();
      pads[2].detach();
      pads[1].button(RAW.east, true);
      expect([names(), activeControls(manager, 1)]).toEqual([[null, 'b', null], { east: 1 }]);
      attachPad({ name: 'd' });
      expect(names()).toEqual(['d', 'b', null]);
    });

    it('keeps identical pads apart, however many', () => {
      const pads = Array.from({ length: 20 }, () => attachPad());
      const manager = openManager({ driver });
      pads[13].button(RAW.south, true);
      expect(manager.getGamepads().map(({ buttons }) => buttons[0].pressed)).toEqual(pads.map((_, at) => at === 13));
    });

    it('announces pads asynchronously, once they are listed', async () => {
      attachPad();
      const manager = openManager({ driver });
      const listed = [];
      manager.on('gamepadconnected', ({ gamepad }) =>
        listed.push(manager.getGamepads()[gamepad.index].id === gamepad.id),
      );
      attachPad();
      expect([manager.getGamepads().length, listed]).toEqual([2, []]);
      await nextTurn();
      expect(listed).toEqual([true, true]);
      attachPad();
      await expect.poll(() => listed).toEqual([true, true, true]);
    });

    it('releases what is held before it disconnects, and pushes nothing on the way', async () => {
      const { manager, pad } = await connect({ held: { 0: 32767 } });
      pad.axis(0, 0);
      pad.button(RAW.north, true);
      pad.axis(RAW.leftTrigger, 32767);
      manager.getGamepads();
      const log = logEvents(manager, ['buttondown', 'buttonup', 'axismove', 'gamepaddisconnected']);
      pad.detach();
      await expect.poll(() => log).toEqual(['buttonup 0 north', 'buttonup 0 leftTrigger', 'gamepaddisconnected 0']);
    });

    it('hides what is no pad, and obeys allow and ignore', () => {
      attachPad({ name: 'Real', vendorId: 0xaaaa });
      attachPad({ name: 'Lights', vendorId: 0x26ce, productId: 0x01a2 });
      attachPad({ name: 'Board System Control', known: false });
      attachPad({ name: 'Pad Motion Sensors', known: false });
      const names = (options) =>
        openManager({ driver, ...options })
          .getGamepads()
          .map(({ id }) => id.split(' ')[0]);
      expect(names()).toEqual(['Real']);
      expect(names({ allow: ['26CE:01a2', /Control$/], ignore: ['aaaa'] })).toEqual(['Lights', 'Board']);
      expect(names({ ignore: ['Real'] })).toEqual([]);
    });
  });

  describe('events', () => {
    it('loses no press between two polls, and keeps the order across pads', async () => {
      const { manager, pad } = await connect();
      const other = attachPad();
      manager.getGamepads();
      await nextTurn();
      const log = logEvents(manager, ['buttondown', 'buttonup', 'axismove']);
      for (let round = 0; round < burst; round++) {
        pad.tap(RAW.south);
        other.axis(RAW.rightY, round % 2 ? -32768 : 32767);
        other.report();
      }
      manager.getGamepads();
      const round = (_, at) => ['buttondown 0 south', 'buttonup 0 south', `axismove 1 rightY ${at % 2 ? -1 : 1}`];
      expect(log).toEqual(Array.from({ length: burst }, round).flat());
    });

    it('polls by itself for a listener', async () => {
      const { manager, pad } = await connect();
      const pressed = new Promise((resolve) => manager.once('buttondown', resolve));
      pad.button(RAW.start, true);
      expect(await pressed).toMatchObject({
        button: 9,
        name: 'start',
        value: 1,
        timestamp: manager.getGamepads()[0].timestamp,
      });
    });

    it('reports the travel of a trigger', async () => {
      const { manager, pad } = await connect();
      const values = [];
      manager.on('buttonchange', ({ value }) => values.push(value));
      for (const raw of [0, 32767]) {
        pad.axis(RAW.leftTrigger, raw);
        manager.getGamepads();
      }
      expect(values).toEqual([0.5, 1]);
    });

    it('reads neutral while paused and picks up what is held on resume', async () => {
      const { manager, pad, active, actuator } = await connect();
      const log = logEvents(manager);
      pad.button(RAW.south, true);
      const effect = actuator.playEffect('dual-rumble', { duration: 5000, weakMagnitude: 1 });
      manager.pause();
      pad.tap(RAW.east);
      pad.axis(RAW.leftX, 32767);
      expect([active(), await effect, pad.commands.at(-1)]).toEqual([{}, 'preempted', ['rumble', 0, 0]]);
      expect(await actuator.playEffect('dual-rumble', { duration: 5, weakMagnitude: 1 })).toBe('preempted');
      pad.tap(RAW.west);
      manager.resume();
      expect(active()).toEqual({ south: 1, leftX: 1 });
      expect(log).toEqual(['buttondown 0 south', 'buttonup 0 south', 'buttondown 0 south']);
    });

    it('delivers nothing after close() inside a listener', async () => {
      const { manager, pad } = await connect();
      const log = logEvents(manager);
      manager.on('buttondown', () => manager.close());
      pad.tap(RAW.south);
      expect(manager.getGamepads()).toEqual([]);
      await nextTurn();
      expect(log).toEqual(['buttondown 0 south']);
    });

    it('serves two managers at once, and one after the other closes', async () => {
      const { manager, pad } = await connect();
      const second = openManager({ driver });
      const logs = [manager, second].map((each) => logEvents(each, ['buttondown']));
      pad.tap(RAW.south);
      manager.getGamepads();
      manager.close();
      pad.tap(RAW.east);
      second.getGamepads();
      expect(logs).toEqual([['buttondown 0 south'], ['buttondown 0 south', 'buttondown 0 east']]);
    });
  });

  describe('rumble', () => {
    const useFakeTimers = () => {
      vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
      onTestFinished(() => vi.useRealTimers());
    };

    it('has an actuator only with a motor, on any tier', async () => {
      const manager = openManager({ driver });
      attachPad({ rumble: false });
      attachPad({ known: false });
      attachPad({ triggerRumble: hasTriggerMotors });
      const effects = manager
        .getGamepads()
        .map(({ vibrationActuator }) => vibrationActuator && vibrationActuator.effects);
      expect(effects).toEqual([
        null,
        ['dual-rumble'],
        ['dual-rumble', ...(hasTriggerMotors ? ['trigger-rumble'] : [])],
      ]);
    });

    it('runs the right motors and stops them at the end', async () => {
      const { pad, actuator } = await connect({ triggerRumble: true });
      expect(
        await actuator.playEffect('dual-rumble', {
          duration: 5,
          strongMagnitude: 1,
          weakMagnitude: 0.25,
          leftTrigger: 1,
        }),
      ).toBe('complete');
      expect(await actuator.pulse(2, 5)).toBe(true);
      expect(pad.commands).toEqual([
        ['rumble', 65535, 16384],
        ['rumble', 0, 0],
        ['rumble', 65535, 65535],
        ['rumble', 0, 0],
      ]);
    });

    it("honours the start delay, and a duration past SDL's limit", async () => {
      const { pad, actuator } = await connect();
      useFakeTimers();
      const effect = actuator.playEffect('dual-rumble', { startDelay: 40_000, duration: 100_000, weakMagnitude: 1 });
      const countAfter = (time) => (vi.advanceTimersByTime(time), pad.commands.length);
      expect([39_999, 1, 99_999, 1].map(countAfter)).toEqual([0, 1, 1, 2]);
      expect(await effect).toBe('complete');
    });

    it('plays nothing for a duration of 0', async () => {
      const { pad, actuator } = await connect();
      expect([await actuator.playEffect('dual-rumble', { strongMagnitude: 1 }), pad.commands]).toEqual([
        'complete',
        [],
      ]);
    });

    it.for([
      ['reset()', ({ actuator }) => actuator.reset()],
      ['close()', ({ manager }) => manager.close()],
      ['a delayed effect', ({ actuator }) => void actuator.playEffect('dual-rumble', { ...LONG, startDelay: 20_000 })],
    ])('is preempted and silenced by %s', async ([, interrupt]) => {
      const rig = await connect();
      const effect = rig.actuator.playEffect('dual-rumble', LONG);
      await interrupt(rig);
      expect([await effect, rig.pad.commands]).toEqual([
        'preempted',
        [
          ['rumble', 65535, 0],
          ['rumble', 0, 0],
        ],
      ]);
    });

    it('is preempted by an unplug that nobody polls for', async () => {
      const { pad, actuator } = await connect();
      const effect = actuator.playEffect('dual-rumble', LONG);
      pad.detach();
      expect([await effect, await actuator.playEffect('dual-rumble', LONG)]).toEqual(['preempted', 'preempted']);
    });

    it("leaves another manager's effect running when it closes", async () => {
      const { manager, pad, actuator } = await connect();
      const first = actuator.playEffect('dual-rumble', LONG);
      void openManager({ driver })
        .getGamepads()[0]
        .vibrationActuator.playEffect('dual-rumble', { duration: 20_000, weakMagnitude: 1 });
      manager.close();
      expect(await first).toBe('preempted');
      await expect.poll(() => pad.commands.at(-1)).toEqual(['rumble', 0, 65535]);
    });

    it('rejects bad and unsupported effects without disturbing the current one', async () => {
      const { pad, actuator } = await connect();
      void actuator.playEffect('dual-rumble', LONG);
      for (const [name, value] of [
        ['strongMagnitude', 1.1],
        ['weakMagnitude', NaN],
        ['duration', -1],
        ['startDelay', Infinity],
      ]) {
        await expect(actuator.playEffect('dual-rumble', { [name]: value })).rejects.toMatchObject({
          name: 'TypeError',
          message: expect.stringContaining(name),
        });
      }
      await expect(actuator.playEffect('buzz')).rejects.toThrow(TypeError);
      await expect(actuator.playEffect('trigger-rumble')).rejects.toMatchObject({ name: 'NotSupportedError' });
      expect(pad.commands).toEqual([['rumble', 65535, 0]]);
    });

    it('says so, once, when the device refuses', async () => {
      const { manager, actuator } = await connect({ refusesRumble: true });
      const warnings = collectWarnings(manager);
      expect([await actuator.playEffect('dual-rumble', LONG), await actuator.playEffect('dual-rumble', LONG)]).toEqual([
        'preempted',
        'preempted',
      ]);
      expect(warnings).toEqual([{ code: 'RUMBLE_FAILED', message: expect.stringContaining('"Test Pad"') }]);
    });
  });

  // Force feedback has no trigger motors, and a uinput device has no light: the kernel tests use a DualSense for that.
  if (!hasTriggerMotors) return;

  it('runs the trigger motors apart from the main ones', async () => {
    const { pad, actuator } = await connect({ triggerRumble: true });
    expect(await actuator.playEffect('trigger-rumble', { duration: 5, rightTrigger: 1 })).toBe('complete');
    expect(pad.commands).toEqual([
      ['triggers', 0, 65535],
      ['triggers', 0, 0],
    ]);
  });

  it('does not let the end of trigger rumble stop the effect that replaced it', async () => {
    const { pad, actuator } = await connect({ triggerRumble: true });
    const first = actuator.playEffect('trigger-rumble', { duration: 5, leftTrigger: 1 });
    void actuator.playEffect('dual-rumble', LONG);
    await sleep(30);
    expect([await first, pad.commands]).toEqual([
      'preempted',
      [
        ['triggers', 65535, 0],
        ['rumble', 65535, 0],
        ['triggers', 0, 0],
      ],
    ]);
  });

  it('sets the LED only where there is one', async () => {
    const { manager, pad } = await connect({ led: true });
    attachPad();
    manager.getHardware(0).setLed(255, 128, 0);
    expect([pad.commands, manager.getHardware(1), manager.getHardware(2)]).toEqual([[['led', 255, 128, 0]], {}, null]);
    expect(() => manager.getHardware(0).setLed(0, 256, 0)).toThrow(
      'setLed: green must be an integer from 0 to 255, not 256',
    );
  });
}
