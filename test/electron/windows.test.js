// Windows that come, go, crash and lose focus, and a main process that hangs or quits.
import { beforeAll, describe, expect, it } from 'vitest';
import { electronPath, inMain, installExample } from './electron.js';

describe.skipIf(!electronPath)('in Electron', () => {
  let project;
  beforeAll(() => void (project = installExample()));
  const withPad = (code) => inMain(project, `const [manager, pad] = [new GamepadManager(), attachPad()]; ${code}`);

  it('several windows get the pad, and a reload or a close ends only the effect of that one', async () => {
    const printed = await withPad(`
      const windows = [await openWindow(manager), await openWindow(manager), await openWindow(manager)];
      windows[2].hide();
      pad.button(RAW.east, true);
      await until(() => Promise.all(windows.map(isHeld)), [true, true, true]);
      await rumble(windows[0]);
      await until(() => isRunning(pad));
      windows[1].reload();
      await once(windows[1].webContents, 'did-finish-load');
      await until(() => isHeld(windows[1]));
      print(isRunning(pad));
      windows[0].reload();
      await once(windows[0].webContents, 'did-finish-load');
      print(isRunning(pad));
      await rumble(windows[1]);
      await until(() => isRunning(pad));
      windows[1].close();
      await once(windows[1], 'closed');
      await sleep(200);
      print(isRunning(pad));
      pad.button(RAW.east, false);
      await until(() => isHeld(windows[2]), false);`);
    expect(printed).toEqual([true, false, false]);
  });

  it('pauseOnBlur gives the pad to the window that has the focus, and stops the effect of one that loses it', async () => {
    const printed = await withPad(`
      const windows = [await openWindow(manager, { pauseOnBlur: true }), await openWindow(manager, { pauseOnBlur: true })];
      pad.button(RAW.east, true);
      windows[0].focus();
      await until(() => Promise.all(windows.map(isHeld)), [true, false]);
      await rumble(windows[0]);
      await until(() => isRunning(pad));
      windows[1].focus();
      await until(() => Promise.all(windows.map(isHeld)), [false, true]);
      print(isRunning(pad));`);
    expect(printed).toEqual([false]);
  });

  it('a page that crashes while it rumbles stops the motors, and has the pad again after a reload', async () => {
    const printed = await withPad(`
      const window = await openWindow(manager);
      await rumble(window);
      await until(() => isRunning(pad));
      window.webContents.forcefullyCrashRenderer();
      await once(window.webContents, 'render-process-gone');
      print(isRunning(pad));
      pad.button(RAW.east, true);
      await sleep(300);
      window.reload();
      await once(window.webContents, 'did-finish-load');
      await until(() => isHeld(window));`);
    expect(printed).toEqual([false]);
  });

  it('a held button reads as released while the main process is blocked, and as held again afterwards', async () => {
    const printed = await withPad(`
      const window = await openWindow(manager);
      pad.button(RAW.east, true);
      await until(() => isHeld(window));
      await inPage(window, 'void setInterval(() => { if (!navigator.getGamepads()[0].buttons[1].pressed) window.releasedAt ??= Date.now(); }, 16)');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500);
      const blockedUntil = Date.now();
      await until(() => isHeld(window));
      print((await inPage(window, 'window.releasedAt')) < blockedUntil);`);
    expect(printed).toEqual([true]);
  });

  it.for([
    ['quit, closing the manager', "app.on('will-quit', () => manager.close()); app.quit()"],
    ['quit', 'app.quit()'],
    ['exit', 'app.exit(0)'],
  ])('an effect of the main process and one of a page stop on %s', async ([, leave]) => {
    for (const start of ['rumble(window)', 'manager.getGamepads()[0].vibrationActuator.pulse(1, 5000)']) {
      const printed = await inMain(
        project,
        `const [manager, pad] = [new GamepadManager(), attachPad({ onCommand: ([, strong]) => print(strong) })];
        const window = await openWindow(manager);
        void ${start};
        await until(() => isRunning(pad));
        ${leave};
        await sleep(4000);
        print('still running');`,
      );
      expect([printed[0], printed.at(-1)]).toEqual([65535, 0]);
    }
  });
});
