// The hooks under real Ink, React DOM on a server, and React DOM in Chromium.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { chromiumPath, root } from '../support/environment.js';
import { run } from '../support/processes.js';
import { openTerminal } from '../support/pty.js';
import { installTools, toolFile } from '../support/tools.js';

vi.setConfig({ testTimeout: 120_000, hookTimeout: 300_000 });

/** Counts each component's renders, and lists the events. `Text` is Ink's or a page's. */
const COMPONENTS = `
  import { createElement as h, StrictMode } from 'react';
  import { useGamepad, useGamepadEvent, useGamepads } from 'gamepad-node/react';
  const renders = (globalThis.renders = { all: 0, second: 0, south: 0, events: 0 }), heard = (globalThis.heard = []);
  const All = () => (renders.all++, 'pads ' + useGamepads().filter(Boolean).length);
  const Second = () => (renders.second++, ' x ' + (useGamepad(1)?.axes[0] ?? 'none'));
  const South = () => (renders.south++, ' south ' + useGamepad(0, (pad) => pad?.buttons[0].pressed ?? false));
  function Events() {
    for (const type of ['gamepadconnected', 'buttondown', 'gamepaddisconnected'])
      useGamepadEvent(type, ({ gamepad, name }) => heard.push(name ?? type + gamepad.index));
    return renders.events++, null;
  }
  const app = (Text) => h(StrictMode, null, h(Text, null, h(All), h(Second), h(South), h(Events)));`;

const INK = `${COMPONENTS}
  import { setTimeout as sleep } from 'node:timers/promises';
  import { render, Text } from 'ink';
  import { createVirtualGamepad } from 'gamepad-node/virtual';
  const [first, second] = [createVirtualGamepad(), createVirtualGamepad()];
  const { unmount } = render(app(Text));
  await sleep(300);
  first.press('south');
  second.setAxis('leftX', 1);
  await sleep(300);
  const before = { ...renders };
  first.setAxis('leftY', 1);
  await sleep(300);
  unmount();
  console.log('rendered', Object.keys(renders).filter((name) => renders[name] > before[name]).join(), 'heard', heard.join());`;

const SERVER = `${COMPONENTS}
  import { renderToString } from 'react-dom/server';
  console.log(renderToString(app('p')).replaceAll('<!-- -->', ''), globalThis.navigator?.getGamepads);`;

/** A stand-in for the native API, with new objects at each call as Chromium makes them. The kernel tests have the real one. */
const PAGE = `${COMPONENTS}
  import { createRoot } from 'react-dom/client';
  import { receiveGamepads } from 'gamepad-node/bridge';
  Object.assign(globalThis, { pads: [], polls: 0, receiveGamepads });
  navigator.getGamepads = () => (polls++, structuredClone(pads));
  globalThis.root = createRoot(document.body.appendChild(document.createElement('div')));
  root.render(app('p'));`;

const nativePad = (index) => ({ id: 'Pad', index, axes: [0, 0, 0, 0], buttons: [{ value: 0, pressed: false }] });

describe.for([
  [18, 5],
  [19, 6],
])('React %d', ([react, ink]) => {
  let project;
  beforeAll(() => {
    const modules = installTools(`react@${react}`, `react-dom@${react}`, `ink@${ink}`);
    project = dirname(modules);
    rmSync(join(modules, 'gamepad-node'), { recursive: true, force: true });
    for (const part of ['dist', 'package.json'])
      cpSync(join(root, part), join(modules, 'gamepad-node', part), { recursive: true });
    for (const [name, code] of Object.entries({ INK, SERVER, PAGE })) writeFileSync(join(project, `${name}.mjs`), code);
  });

  it('renders in Ink with no set-up, only what has changed, and exits once it is unmounted', async () => {
    const terminal = openTerminal(process.execPath, ['INK.mjs'], { cwd: project, env: { CI: undefined }, cols: 120 });
    onTestFinished(() => terminal.child.kill('SIGKILL'));
    expect([(await terminal.ended).exitCode, terminal.text().trim()]).toEqual([
      0,
      'pads 2 x 1 south true\nrendered all heard gamepadconnected0,gamepadconnected1,south',
    ]);
  });

  it("runs the manual's sample", async () => {
    writeFileSync(
      join(project, 'sample.mjs'),
      /```js\n(.*?)```/s.exec(readFileSync('docs/reference/react.md', 'utf8'))[1],
    );
    const args = ['--import', join(root, 'test/docs/busy-hands.js'), 'sample.mjs'];
    const terminal = openTerminal(process.execPath, args, { cwd: project, env: { CI: undefined } });
    onTestFinished(() => terminal.child.kill('SIGKILL'));
    await expect.poll(terminal.text).toContain('pressed south');
  });

  it('renders on a server with no pads, and installs nothing', async () => {
    expect(await run(process.execPath, ['SERVER.mjs'], { cwd: project })).toMatchObject({
      stdout: '<p>pads 0 x none south false</p> undefined\n',
      stderr: '',
      status: 0,
    });
  });

  it.skipIf(!chromiumPath)(
    'renders in Chromium from the native API, then from received pads as in Electron, and stops',
    async () => {
      const esbuild = toolFile('@esbuild/linux-x64@0.25', 'bin/esbuild');
      const content = execFileSync(esbuild, ['PAGE.mjs', '--bundle'], { cwd: project, maxBuffer: Infinity }).toString();
      const browser = await chromium.launch({
        executablePath: chromiumPath,
        args: ['--disable-gpu', '--disable-quic'],
      });
      onTestFinished(() => browser.close());
      const page = await browser.newPage();
      const errors = [];
      page
        .on('pageerror', (error) => errors.push(error))
        .on('console', (line) => line.type() === 'error' && errors.push(line.text()));
      await page.addScriptTag({ content });
      const after = (code, text) =>
        page.evaluate(code).then(() => expect.poll(() => page.textContent('div')).toBe(text));
      const changeOf = (code) =>
        page.evaluate(
          `(async () => { const before = ${code}; await new Promise((done) => setTimeout(done, 200)); return ${code} - before; })()`,
        );

      await after(`pads = ${JSON.stringify([0, 1].map(nativePad))}`, 'pads 2 x 0 south false');
      expect(await changeOf('renders.all')).toBe(0);
      const { second } = await page.evaluate('renders');
      await after('pads[0].buttons[0] = { value: 1, pressed: true }', 'pads 2 x 0 south true');
      expect((await page.evaluate('renders')).second).toBe(second);
      await after('pads[1] = null', 'pads 1 x none south true');
      await expect
        .poll(() => page.evaluate('heard'))
        .toEqual(['gamepadconnected0', 'gamepadconnected1', 'south', 'gamepaddisconnected1']);

      const details = {
        name: 'Far',
        guid: '',
        vendorId: 1,
        productId: 1,
        family: null,
        tier: 'sdl',
        source: '',
        reason: '',
        extraButtons: [],
        ...{ extraAxes: [], extraRests: [], restSources: [] },
        ...{ hasTouchpad: false, isCalibrated: false, isContinuous: false },
      };
      const records = [
        { type: 'connect', pad: 0, details, effects: [], features: [], forces: [], battery: null, route: [] },
      ];
      await after(
        `{ const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data: { session } }) => port1.postMessage({ gamepadNode: 2, to: 'receiver', type: 'batch', session, records: ${JSON.stringify(records)} });
      void receiveGamepads(port2); }`,
        'pads 1 x none south false',
      );
      await after('root.unmount()', '');
      expect([await changeOf('polls'), errors]).toEqual([0, []]);
    },
  );
});
