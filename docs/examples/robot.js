// Run "gamepad-node serve" where the pad is, and this on the robot with the URL that it prints.
import { createInput } from 'gamepad-node/input';
import { connectGamepads } from 'gamepad-node/remote';

connectGamepads(process.argv[2] ?? '', { window: false });
const input = createInput({ actions: { deadMan: ['leftShoulder'], drive: [{ stick: 'left' }] } });

let isArmed = false;
let wheels = '0.0 0.0';

setInterval(() => {
  input.update();
  if (input.justConnected(0)) console.log('pad');
  isArmed =
    input.held('deadMan', 0) && (input.justPressed('deadMan', 0) || (isArmed && !input.justReleased('deadMan', 0)));

  const { x, y } = isArmed ? input.vector('drive', 0) : { x: 0, y: 0 };
  const next = [x - y, -x - y].map((speed) => (Math.max(-1, Math.min(1, speed)) + 0).toFixed(1)).join(' ');
  // A real robot sends this to its motors in every turn, and they stop by themselves when it no longer comes.
  if (next !== wheels) console.log('wheels', (wheels = next));
}, 20);
