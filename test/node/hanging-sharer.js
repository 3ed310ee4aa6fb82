// The sharing side of silence.test.js, as a worker or as a child process. It holds a button, and hangs when it is told to.
import { parentPort } from 'node:worker_threads';
import { GamepadManager } from 'gamepad-node';
import { shareGamepads } from 'gamepad-node/bridge';
import { createVirtualGamepad } from 'gamepad-node/virtual';

const [port, manager] = [parentPort ?? process, new GamepadManager({ driver: 'none' })];
createVirtualGamepad({ manager }).press('south');
shareGamepads(manager, port);
port.on('message', ({ hangFor }) => hangFor && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, hangFor));
