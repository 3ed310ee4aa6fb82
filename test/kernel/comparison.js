// For setting our codecs beside somebody else's driver, on one device.
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from './rig.js';

export function readAll(manager) {
  const [{ buttons, axes, touches }, description] = [manager.getGamepads()[0], manager.describe(0)];
  const { gyroscope, accelerometer } = manager.getHardware(0).motion?.read() ?? {};
  const parts = (name, vector) => Object.entries(vector ?? {}).map(([axis, value]) => [`${name}.${axis}`, value / 3]);
  return Object.fromEntries([
    ...description.buttons.map((name, at) => [name, buttons[at].value]),
    ...description.axes.map((name, at) => [name, axes[at]]),
    ['fingers', touches.length],
    // SDL takes the touchpads to be a little less tall than the kernel does.
    ...touches.flatMap(({ position: { x, y } }, at) => [
      [`x${at}`, x],
      [`y${at}`, y / 3],
    ]),
    ...parts('gyroscope', gyroscope),
    ...parts('accelerometer', accelerometer),
  ]);
}

/** Of all that the other driver has. Its `extra` buttons are keys to which it gives no meaning. */
export const differences = (theirs, ours) =>
  Object.entries(theirs)
    .filter(([name, value]) => !name.startsWith('extra') && !(Math.abs(value - ours[name]) < 0.02))
    .map(([name, value]) => `${name} is ${ours[name]}, not ${value}`);

/** What the pad is left with by the same calls. Drivers round a level in different ways. */
export async function outputsOf(manager, pad, { rumble, triggerRumble, led, player }, expected) {
  const [hardware, actuator] = [manager.getHardware(0), manager.getGamepads()[0].vibrationActuator];
  const wanted = [rumble && 'motors', triggerRumble && 'triggerMotors', led && 'led', player && 'playerLights'].filter(
    Boolean,
  );
  for (const name of wanted) delete pad.outputs[name];
  if (player) hardware.setPlayer(3);
  if (led) hardware.setLed(200, 100, 50);
  const levels = { strongMagnitude: 0.8, weakMagnitude: 0.3, leftTrigger: 0.6, rightTrigger: 0.2 };
  if (rumble)
    void actuator.playEffect(triggerRumble ? 'trigger-rumble' : 'dual-rumble', { duration: 600_000, ...levels });
  const now = () => (manager.getGamepads(), wanted.flatMap((name) => pad.outputs[name] ?? 0));
  if (expected)
    await until(() => now().map((value, at) => (Math.abs(value - expected[at]) <= 1 ? expected[at] : value)), expected);
  else await until(() => now().every(Boolean)).then(() => sleep(500));
  const seen = now();
  await actuator?.reset();
  if (rumble) await until(() => (manager.getGamepads(), pad.outputs.motors), [0, 0]);
  // SDL stops the triggers' motors in a later report.
  await sleep(300);
  return seen;
}
