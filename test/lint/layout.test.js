import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root, scratchFolder } from '../support/environment.js';
import { run } from '../support/processes.js';

const BREACHES = [
  ['no-circle', 'portable/core/device.ts', "import type { Hub } from './hub.js';"],
  ['no-node-in-portable-code', 'portable/web/gamepad.ts', "import 'node:fs';"],
  ['imports-point-one-way', 'portable/vocabulary/controls.ts', "import '../web/gamepad.js';"],
  ['host-knows-no-backend', 'node/devices/host.ts', "import './linux/sys/libc.js';"],
  ['hid-knows-no-system', 'node/devices/hid/link.ts', "import '../../ffi/koffi.js';"],
  ['backends-keep-apart', 'node/devices/windows/backend.ts', "import '../linux/sys/libc.js';"],
  ['linux-imports-point-one-way', 'node/devices/linux/sys/libc.ts', "import '../evdev/numbering.js';"],
];

it('each rule of the layout catches what it is for', { timeout: 60_000 }, async () => {
  const copy = scratchFolder();
  for (const part of ['src', 'package.json', 'tsconfig.json', '.dependency-cruiser.js'])
    cpSync(join(root, part), join(copy, part), { recursive: true });
  for (const [, file, line] of BREACHES) writeFileSync(join(copy, 'src', file), line, { flag: 'a' });
  const depcruise = join(root, 'node_modules/.bin/depcruise');
  const { status, stdout } = await run(depcruise, ['--no-progress', 'src'], { cwd: copy, timeout: 55_000 });
  expect(status).toBeGreaterThan(0);
  for (const [rule, file] of BREACHES)
    expect(stdout).toMatch(new RegExp(`${rule}\\S*: .*src/${rule === 'no-circle' ? 'portable/' : file}`));
});
