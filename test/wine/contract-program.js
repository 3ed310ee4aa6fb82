// Runs one case of the backends' contract on Windows Node. Its pads are worked by the test, over loopback.
import { GamepadManager } from 'gamepad-node';
import { BACKEND_CONTRACT } from './backend-contract.js';

const [url, name] = process.argv.slice(2);
const ask = async (...call) => (await fetch(url, { method: 'POST', body: JSON.stringify(call) })).json();

async function plug() {
  const methods = await ask('plug');
  return Object.fromEntries(methods.map((method) => [method, (...values) => ask(method, ...values)]));
}

await BACKEND_CONTRACT[name]({ open: (options) => new GamepadManager({ driver: 'native', ...options }), plug });
console.log('passed');
process.exit();
