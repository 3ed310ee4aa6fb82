// The benchmark on kernel devices. The guest is emulated, so its times mean little and its ratios are the result.
import { fileURLToPath } from 'node:url';
import { prepareGuest, requireTools } from '../../kernel/machine.js';
import { peerPath } from './listeners.js';

requireTools();
// The guest has no network.
peerPath();
const args = [fileURLToPath(new URL('./guest.js', import.meta.url)), ...process.argv.slice(2)];
const boot = prepareGuest({ name: 'bench', args, cores: 2, timeLimit: 60 * 60_000 });
const status = await boot((line) => /^\[ *\d/.test(line) || console.log(line));
process.exitCode = status ?? 1;
