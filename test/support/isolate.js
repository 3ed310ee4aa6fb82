// Keeps the developer's own controllers, mappings and settings out of the tests.
import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

// On a Mac the path leads through a link, which a program's own idea of its folder does not have.
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'gamepad-node-')));
// Windows keeps a program's files for a moment after it has ended.
afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 10 }), 120_000);

for (const name of ['SDL_GAMECONTROLLERCONFIG', 'SDL_GAMECONTROLLERCONFIG_FILE', 'GAMEPAD_NODE_DRIVER', 'NO_COLOR']) {
  delete process.env[name];
}
Object.assign(process.env, {
  TEST_SCRATCH: scratch,
  XDG_CONFIG_HOME: join(scratch, 'config'),
  XDG_DATA_HOME: join(scratch, 'data'),
  // The kernel tests' guest has no pads but their own.
  ...(!process.env.TEST_GUEST && { SDL_GAMECONTROLLER_IGNORE_DEVICES_EXCEPT: '0xffff/0xffff' }),
  SDL_AUDIODRIVER: 'dummy',
});

// A build that could not fetch the sources has no database, and would warn of that in every test.
if (!existsSync('dist/mappings.db'))
  cpSync('test/fixtures/database-v1.db', join(scratch, 'data/gamepad-node/mappings.db'));
