import { receiveFromMain } from 'gamepad-node/electron';

const receiver = receiveFromMain();

receiver.on('buttondown', ({ gamepad, name }) => {
  if (name === 'south') void gamepad.vibrationActuator?.pulse(1, 200);
});

function describe({ id, index, buttons, axes }) {
  const held = receiver.describe(index).buttons.filter((_, at) => buttons[at].pressed);
  return `${id}\n  held: ${held.join(' ')}\n  axes: ${axes.map((value) => value.toFixed(2)).join(' ')}`;
}

function draw() {
  document.querySelector('#pads').textContent =
    navigator.getGamepads().filter(Boolean).map(describe).join('\n') || 'No pad.';
  requestAnimationFrame(draw);
}
draw();
