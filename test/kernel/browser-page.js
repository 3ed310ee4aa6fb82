// The page for the browser suite: the hooks, actions and key emulation, all on the browser's own API.
import { execFileSync } from 'node:child_process';
import { root } from '../support/environment.js';
import { installTools, toolFile } from '../support/tools.js';

const PAGE = `
  import { createElement as h, StrictMode } from 'react';
  import { createRoot } from 'react-dom/client';
  import { createInput, emulateKeys } from 'gamepad-node/input';
  import { useGamepad, useGamepadEvent } from 'gamepad-node/react';
  function Status() {
    for (const type of ['gamepadconnected', 'buttondown', 'gamepaddisconnected'])
      useGamepadEvent(type, ({ name }) => console.log('hook', name ?? type));
    const pad = useGamepad(0);
    return pad ? 'x ' + Math.round(pad.axes[0]) : 'none';
  }
  const box = document.body.appendChild(document.createElement('div'));
  new MutationObserver(() => console.log('shown', box.textContent)).observe(box, { subtree: true, childList: true, characterData: true });
  createRoot(box).render(h(StrictMode, null, h(Status)));
  const input = createInput({ actions: { jump: ['north'] } });
  setInterval(() => (input.update(), input.justPressed('jump') && console.log('action', 'jump')), 16);
  for (const type of ['keydown', 'keyup']) addEventListener(type, ({ code }) => console.log('key', type, code));
  emulateKeys({ north: 'Enter' });`;

/** The first call installs React and the bundler, so the host makes one before the guest does. */
export function bundlePage() {
  const modules = installTools('react@19', 'react-dom@19');
  const aliases = ['react', 'react-dom'].map((name) => `--alias:${name}=${modules}/${name}`);
  const esbuild = toolFile('@esbuild/linux-x64@0.25', 'bin/esbuild');
  return execFileSync(esbuild, ['--bundle', '--minify', ...aliases], { cwd: root, input: PAGE }).toString();
}
