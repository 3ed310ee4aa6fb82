import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root, scratchFolder } from '../support/environment.js';
import { run } from '../support/processes.js';

it.for([
  ['no-circle', 'core/device.ts', "import type { Hub } from './hub.js';"],
  ['no-node-in-portable-code', 'web/gamepad.ts', "import 'node:fs';"],
  ['imports-point-one-way', 'vocabulary/tiers.ts', "import '../listeners/report-error.js';"],
])('the lint rule %s catches what it is for', { timeout: 60_000 }, async ([rule, file, line]) => {
  const copy = scratchFolder();
  for (const part of ['src/portable', 'package.json', 'tsconfig.json', '.dependency-cruiser.js'])
    cpSync(join(root, part), join(copy, part), { recursive: true });
  writeFileSync(join(copy, 'src/portable', file), line, { flag: 'a' });
  const depcruise = join(root, 'node_modules/.bin/depcruise');
  const { status, stdout } = await run(depcruise, ['--no-progress', 'src'], { cwd: copy, timeout: 55_000 });
  expect([status > 0, stdout]).toEqual([true, expect.stringMatching(new RegExp(`${rule}\\S*: .*src/portable/`))]);
});
