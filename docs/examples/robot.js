// Run "gamepad-node serve" where the pad is, and on the robot: GAMEPAD_NODE_TOKEN=... node robot.js URL
import { createInput } from 'gamepad-node/input';
import { connectGamepads } from 'gamepad-node/remote';

connectGamepads(process.argv[2] ?? '', { token: process.env.GAMEPAD_NODE_TOKEN, window: false });
const input = createInput({
  actions: { enable: { bindings: ['leftShoulder'], deadMan: true }, drive: [{ stick: 'left' }] },
});

let wheels = '0.0 0.0';

for await (const { skipped } of input.frames({ rate: 50 })) {
  if (input.justConnected(0)) console.log('pad');
  if (skipped > 10) console.error(`late by ${skipped} frames`);

  const { x, y } = input.held('enable', 0) ? input.vector('drive', 0) : { x: 0, y: 0 };
  const next = [x - y, -x - y].map((speed) => (Math.max(-1, Math.min(1, speed)) + 0).toFixed(1)).join(' ');
  // A real robot sends this to its motors in every frame, and they stop by themselves when it no longer comes.
  if (next !== wheels) console.log('wheels', (wheels = next));
}
