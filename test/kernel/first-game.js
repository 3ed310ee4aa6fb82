import { installNavigatorShim } from 'gamepad-node';

const manager = installNavigatorShim();
manager.once('buttondown', async ({ gamepad, name, timestamp }) => {
  const isRecent = Math.abs(performance.now() - timestamp) < 5000;
  console.log(JSON.stringify([manager.driver, name, isRecent, await gamepad.vibrationActuator.pulse(1, 20)]));
});
console.log(JSON.stringify(manager.describe(0).source));
