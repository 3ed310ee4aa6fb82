// Gets a fresh clone ready for `npm start` and `npm test`. Never runs when the package is installed as a dependency.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function run(command, args, variables) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive', ...variables };
  const shell = process.platform === 'win32';
  if (spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], env, shell }).status === 0) return;
  console.error(`Set-up stopped: "${command} ${args.join(' ')}" failed.`);
  process.exit(1);
}

const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name));

/** Installs Debian packages as root; anyone else is told the command. */
export function installDebianPackages(packages, purpose) {
  if (!existsSync('/usr/bin/apt-get') || process.getuid() !== 0) {
    console.error(`${purpose}. On Debian or Ubuntu, run: sudo apt-get install ${packages.join(' ')}`);
    return false;
  }
  run('apt-get', ['update', '-qq']);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages]);
  return true;
}

/** The type declarations take most of a build's time, so they are made only for the tests that read them. */
export function setUp({ withTypes = false } = {}) {
  // This builds too, through the prepare script.
  if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) run('npm', ['ci', '--include=dev']);

  const inputs = [...filesIn('src'), ...filesIn('db'), 'tsup.config.ts'];
  const lacksDatabase = process.env.GAMEPAD_NODE_DB_SOURCES && !modified('dist/all-mappings.db');
  const builtAt = modified(withTypes ? 'dist/index.d.cts' : 'dist/mappings.db');
  if (lacksDatabase || inputs.some((path) => modified(path) > builtAt))
    run('npm', ['run', 'build'], withTypes ? {} : { BUILD_WITHOUT_TYPES: '1' });
}

/** The tests make their pads with SDL. The tester needs it only where there is no native driver, and says so itself. */
function setUpSdl() {
  const probe = "new (require('gamepad-node').GamepadManager)({ driver: 'direct' }).close()";
  if (spawnSync(process.execPath, ['-e', probe], { cwd: root }).status === 0) return;
  if (process.platform === 'linux') installDebianPackages(['libsdl2-2.0-0'], 'The tests need SDL2');
  else run(process.execPath, ['bin/gamepad-node.cjs', 'setup']);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  setUp({ withTypes: process.argv.includes('--with-types') });
  if (process.argv.includes('--with-sdl')) setUpSdl();
}
