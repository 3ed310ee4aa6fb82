// A couch launcher. Each argument is a command: node launcher.js "retroarch mario.sfc" "dolphin-emu"
import { spawn } from 'node:child_process';
import { GamepadManager } from 'gamepad-node';
import { createInput } from 'gamepad-node/input';

const commands = process.argv.slice(2);
const manager = new GamepadManager();
const input = createInput({
  manager,
  actions: {
    cursor: { bindings: ['dpad', { stick: 'left' }], directions: 4, context: 'menu' },
    play: { bindings: ['confirm'], context: 'menu' },
    help: { bindings: ['select'], tap: true, context: 'menu' },
    details: { bindings: ['select'], hold: 600, context: 'menu' },
    quit: [{ chord: ['select', 'start'] }],
  },
});
input.setContexts(['menu']);

let chosen = 0;
let game = null;

function draw(note = '') {
  console.clear();
  console.log([...commands.map((command, at) => `${at === chosen ? '>' : ' '} ${command}`), '', note].join('\n'));
}

function play() {
  const [program, ...args] = commands[chosen].split(' ');
  const env = { ...process.env, SDL_GAMECONTROLLERCONFIG: manager.getMappings() };
  let note = '';
  input.setContexts([]);
  game = spawn(program, args, { env, stdio: 'inherit' })
    .on('error', ({ message }) => (note = message))
    .on('close', () => {
      game = null;
      input.setContexts(['menu']);
      draw(note);
    });
}

const label = (action) => input.prompt(action).label;

draw();
for await (const _ of input.frames()) {
  if (input.justPressed('quit') && !game) break;
  if (input.justPressed('quit')) game.kill();

  const step = { up: -1, down: 1 }[input.repeatedDirection('cursor')];
  if (step) {
    chosen = (chosen + step + commands.length) % commands.length;
    draw();
  }
  if (input.justPressed('help')) draw(`${label('play')} plays, and ${label('quit')} quits.`);
  if (input.justPressed('details')) draw(`Its pads:\n${manager.getMappings()}`);
  if (input.justPressed('play') && commands.length > 0) play();
}
manager.close();
