// The receiving side of bridge.test.js, as a worker or as a child process.
import { parentPort } from 'node:worker_threads';
import { receiveGamepads } from 'gamepad-node/bridge';

const tell = (heard) => (parentPort ? parentPort.postMessage({ heard }) : process.send({ heard }));

receiveGamepads(parentPort ?? process).on('buttondown', async ({ name }) => {
  tell(name);
  const { vibrationActuator } = navigator.getGamepads()[0];
  tell(await vibrationActuator.playEffect('dual-rumble', { duration: 5, weakMagnitude: 1 }));
  void vibrationActuator.playEffect('dual-rumble', { duration: 20_000, strongMagnitude: 1 });
});
window.addEventListener('gamepadconnected', ({ gamepad }) => tell(`connected ${gamepad.id} ${gamepad.axes}`));
