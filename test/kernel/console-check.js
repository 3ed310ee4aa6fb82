// Checks the virtual machine's console, on the host.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { prepareGuest } from './machine.js';

const LINES = Array.from({ length: 50 }, (_, at) => `line ${at} of the guest`);

/** A guest's last lines and its status arrive even if it ends while the host is busy. */
export async function checkConsole() {
  const program = `for (const line of ${JSON.stringify(LINES)}) console.log(line); process.exitCode = 7`;
  const heard = [];
  const status = await prepareGuest({ name: 'console', args: ['-e', program] })((line) => {
    if (line === LINES[0]) execFileSync('sleep', ['3']);
    if (line.startsWith('line ')) heard.push(line);
  });
  assert.deepEqual([status, heard], [7, LINES]);
}
