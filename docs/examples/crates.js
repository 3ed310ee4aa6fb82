// Push both crates ($) onto the marks (.). From a clone, after `npm test`: node docs/examples/crates.js
import { installNavigatorShim } from 'gamepad-node';
import { createInput } from 'gamepad-node/input';

// prettier-ignore
const LEVEL = [
  '########',
  '#   #  #',
  '# @ $ .#',
  '#  $#  #',
  '#  .   #',
  '########',
];

installNavigatorShim();
const input = createInput({
  actions: {
    move: { bindings: ['dpad', { stick: 'left' }], directions: 4, context: 'playing' },
    undo: { bindings: ['east'], context: 'playing' },
    restart: { bindings: ['north'], hold: 600 },
    pause: ['start'],
    quit: [{ chord: ['select', 'start'] }],
  },
  chordsFirst: true,
});

// A place is an index into `cells`, so a step is a number to add.
const cells = [...LEVEL.join('')];
const width = LEVEL[0].length;
const STEPS = { up: -width, down: width, left: -1, right: 1, upLeft: 0, upRight: 0, downLeft: 0, downRight: 0 };
const history = [{ player: cells.indexOf('@'), crates: cells.flatMap((cell, place) => (cell === '$' ? place : [])) }];
const now = () => history[history.length - 1];

/** Returns false if something is in the way. */
function move(step = 0) {
  const player = now().player + step;
  const crates = now().crates.map((crate) => (crate === player ? crate + step : crate));
  const isBlocked = [player, ...crates].some((place) => cells[place] === '#') || new Set(crates).size < crates.length;
  if (!isBlocked) history.push({ player, crates });
  return !isBlocked;
}

let shown = '';
let isPaused = false;

function draw(status = '') {
  const { player, crates } = now();
  const picture = cells.map((cell, place) => {
    const symbol = place === player ? '@' : crates.includes(place) ? '$' : cell.replace(/[@$]/, ' ');
    return symbol + (place % width === width - 1 ? '\n' : ' ');
  });
  const screen = `${picture.join('')}\n${status}\n`;
  if (screen !== shown) process.stdout.write(`\x1b[H\x1b[J${(shown = screen)}`);
}

function frame() {
  input.update();
  const index = navigator.getGamepads().findIndex(Boolean);
  const direction = input.repeatedDirection('move');
  if (direction && !move(STEPS[direction])) void navigator.getGamepads()[index]?.vibrationActuator?.pulse(0.6, 80);
  if (input.repeated('undo') && history.length > 1) history.pop();
  if (input.justPressed('restart')) history.length = 1;
  if (input.justPressed('pause')) {
    isPaused = !isPaused;
    input.setContexts(isPaused ? [] : ['playing']);
  }

  if (now().crates.every((crate) => cells[crate] === '.')) return draw(`You win in ${history.length - 1} moves!`);
  if (input.justPressed('quit')) return draw('Bye.');
  const [undo, restart, pause, quit] = /** @type {const} */ (['undo', 'restart', 'pause', 'quit']).map(
    (action) => input.prompt(action)?.label,
  );
  const bar = '#'.repeat(Math.round(input.progress('restart') * 10));
  const help = `D-pad or stick moves. ${undo} undoes. ${pause} pauses. ${quit} quits.\nHold ${restart} to restart. ${bar}`;
  draw(index === -1 ? 'Plug in a pad.' : isPaused ? `Paused. ${pause} goes on.` : help);
  requestAnimationFrame(frame);
}
frame();
