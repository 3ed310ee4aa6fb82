// Milliseconds to start the direct driver with a made-up SDL_GAMECONTROLLERCONFIG_FILE of some multiple of the usual size.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const FIELDS = 'a b x y back start guide leftshoulder rightshoulder leftstick rightstick dpup dpdown dpleft dpright';
const bindings = FIELDS.split(' ').map((name, at) => `${name}:b${at}`);
const line = (_, at) =>
  `03000000${at.toString(16).padStart(24, '0')},Pad ${at},${bindings},leftx:a0,lefty:a1,platform:Linux,\n`;

const folder = mkdtempSync(join(tmpdir(), 'bench-'));
const length = 2258 * Number(process.argv[2]);
if (length > 0) {
  process.env.SDL_GAMECONTROLLERCONFIG_FILE = join(folder, 'mappings.txt');
  writeFileSync(process.env.SDL_GAMECONTROLLERCONFIG_FILE, Array.from({ length }, line).join(''));
}
globalThis.gc();
const startedAt = performance.now();
const { GamepadManager } = await import('gamepad-node');
new GamepadManager({ driver: 'direct' }).on('warning', () => {});
console.log(performance.now() - startedAt);
rmSync(folder, { recursive: true });
