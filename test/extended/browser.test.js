// The browser builds, as they are, in real Chromium.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { serveGamepads } from 'gamepad-node/remote';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { chromiumPath, root } from '../support/environment.js';
import { openManager } from '../support/managers.js';
import { attachPad, detachAll, RAW } from '../support/sdl-pads.js';

const TYPES = { js: 'text/javascript', html: 'text/html' };

describe.skipIf(!chromiumPath)('in Chromium', () => {
  let browser, files, origin;

  beforeAll(async () => {
    files = createServer(async ({ url }, response) => {
      const path = new URL(url, origin).pathname;
      const content = await readFile(join(root, path)).catch(() => '');
      response.writeHead(200, { 'content-type': TYPES[path.split('.').at(-1)] ?? TYPES.html }).end(content);
    });
    await once(files.listen(0, '127.0.0.1'), 'listening');
    origin = `http://127.0.0.1:${files.address().port}`;
    browser = await chromium.launch({ executablePath: chromiumPath, args: ['--disable-gpu', '--disable-quic'] });
  }, 90_000);
  afterAll(async () => {
    await browser?.close();
    files.close();
  });
  afterEach(detachAll);

  async function newPage() {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    return page;
  }

  async function runInPage(code) {
    const page = await newPage();
    await page.goto(origin);
    await page.evaluate(`(async () => { window.heard = []; ${code} })()`);
    return { page, heard: () => page.evaluate('heard') };
  }

  it('gamepad.js runs unchanged on an SDL pad that is shared over WebSocket', async () => {
    const pad = attachPad();
    const server = await serveGamepads(openManager({ driver: 'direct' }), { port: 0, origins: [origin] });
    const { page, heard } = await runInPage(`
      (await import('/dist/browser/remote.js')).connectGamepads('${server.url}?token=${server.token}');
      window.addEventListener('gamepadconnected', ({ gamepad }) => heard.push(gamepad.mapping));
      const listener = new (await import('/node_modules/gamepad.js/dist/gamepad.js')).GamepadListener();
      for (const type of ['connected', 'button', 'disconnected']) listener.on('gamepad:' + type, ({ detail }) => heard.push(detail.button ?? type));
      listener.start();`);
    await expect.poll(heard).toEqual(['standard', 'connected']);
    pad.button(RAW.north, true);
    await expect.poll(heard).toContain(3);
    const result = await page.evaluate(
      `navigator.getGamepads()[0].vibrationActuator.playEffect('dual-rumble', { duration: 5, weakMagnitude: 1 })`,
    );
    expect([result, pad.commands]).toEqual([
      'complete',
      [
        ['rumble', 0, 65535],
        ['rumble', 0, 0],
      ],
    ]);
    await server.close();
    await expect.poll(heard).toContain('disconnected');
  });

  it('a page of a foreign origin gets nothing, even with the token', async () => {
    const server = await serveGamepads(openManager({ driver: 'none' }), { port: 0 });
    const { heard } =
      await runInPage(`const receiver = (await import('/dist/browser/remote.js')).connectGamepads('${server.url}?token=${server.token}');
      for (const type of ['linkup', 'linkdown']) receiver.once(type, () => heard.push(type));`);
    await expect.poll(heard).toEqual(['linkdown']);
  });

  it("the bridge runs over a browser's MessagePort, and input on what it receives", async () => {
    const details = JSON.parse((await readFile('test/fixtures/recording-v5.jsonl', 'utf8')).split('\n')[1]);
    const { heard } = await runInPage(`
      const { port1, port2 } = new MessageChannel();
      const receiver = (await import('/dist/browser/bridge.js')).receiveGamepads(port2);
      const input = (await import('/dist/browser/input.js')).createInput({ actions: { jump: ['south'] } });
      receiver.on('buttonup', () => { input.update(); heard.push(input.pressCount('jump')); });
      port1.onmessage = ({ data: { type, session } }) => {
        const records = [${JSON.stringify(details)}, ...[1, 0].map((value) => ({ type: 'button', pad: 0, index: 0, value }))];
        if (type === 'hello') for (const reply of [{ type: 'welcome' }, { type: 'batch', records }]) port1.postMessage({ gamepadNode: 2, to: 'receiver', session, ...reply });
      };`);
    await expect.poll(heard).toEqual([1]);
  });

  it("input runs on the browser's own getGamepads", async () => {
    // Headless Chromium cannot be given a pad, so after one real call its answer is replaced.
    const { heard } = await runInPage(`
      const input = (await import('/dist/browser/input.js')).createInput({ actions: { jump: ['south'], move: [{ stick: 'left' }] } });
      for (const pads of [null, [null, { id: 'Pad', buttons: [{ value: 1 }], axes: [0, -1] }], [null, null]]) {
        if (pads) Navigator.prototype.getGamepads = () => pads;
        input.update();
        heard.push([input.justPressed('jump', 1), input.vector('move').direction, input.justDisconnected(1)]);
      }`);
    expect(await heard()).toEqual([
      [false, null, false],
      [true, 'up', false],
      [false, null, true],
    ]);
  });

  it("input takes the page's keys and mouse, and counts a key that repeats once", async () => {
    const { page } = await runInPage(`
      const actions = { jump: [{ key: 'Space' }], run: [{ key: 'KeyW' }], fire: [{ chord: [{ key: 'KeyW' }, { mouse: 'left' }] }] };
      const input = (await import('/dist/browser/input.js')).createInput({ actions, keyboard: window });
      window.read = () => (input.update(), [input.lastDevice(), ...Object.keys(actions).map((name) => [input.pressCount(name), input.held(name)])]);`);
    await page.keyboard.press('Space');
    for (let time = 0; time < 3; time++) await page.keyboard.down('KeyW');
    expect(await page.evaluate('read()')).toEqual(['keyboard', [1, false], [1, true], [0, false]]);
    await page.mouse.move(20, 20);
    await page.mouse.down();
    expect(await page.evaluate('read()')).toEqual(['mouse', [0, false], [0, true], [1, true]]);
    // The first move after a release that the page was not told of.
    const devtools = await page.context().newCDPSession(page);
    const move = (x, buttons) =>
      devtools.send('Input.dispatchMouseEvent', {
        type: 'mouseMoved',
        x,
        y: 20,
        buttons,
        button: buttons ? 'left' : 'none',
      });
    await move(30, 1);
    expect((await page.evaluate('read()')).at(-1)).toEqual([0, true]);
    await move(40, 0);
    expect((await page.evaluate('read()')).at(-1)).toEqual([0, false]);
  });

  it("emulateKeys sends the browser's own kind of event, and releases on a disconnect", async () => {
    const { page, heard } = await runInPage(`
      window.pads = [{ id: 'Pad', buttons: [{ value: 1 }], axes: [] }];
      Navigator.prototype.getGamepads = () => pads;
      for (const type of ['keydown', 'keyup'])
        window.addEventListener(type, (event) => heard.push([type, event.key, event.code, event instanceof KeyboardEvent]));
      (await import('/dist/browser/input.js')).emulateKeys({ south: 'Space' });`);
    await expect.poll(heard).toHaveLength(1);
    await page.evaluate('pads = [null]');
    await expect.poll(heard).toEqual(['keydown', 'keyup'].map((type) => [type, ' ', 'Space', true]));
  });
});
