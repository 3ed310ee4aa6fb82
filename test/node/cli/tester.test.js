import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CLI } from '../../support/processes.js';
import { openTerminal } from '../../support/pty.js';
import { remoteHands } from '../../support/remote-hands.js';
import { RAW } from '../../support/sdl-pads.js';
import { openCli } from '../../support/tester.js';

const DUALSENSE = { name: 'Wireless Controller', vendorId: 0x054c, productId: 0x0ce6 };

async function openTester(pads, options) {
  const tester = openCli([], pads, options);
  await tester.shows('Q quit');
  return tester;
}

it('shows what the pad is, and lights the right control for each press', async () => {
  const { hands, terminal } = await openTester([DUALSENSE]);
  expect(terminal.text()).toMatch(
    /driver (direct|kmamal).*Wireless Controller +054c:0ce6.*Tier sdl +Source SDL.*Triangle.*Square +Circle.*Cross.*Battery unknown +Rumble motors/s,
  );
  const places = {};
  for (const [name, drawn] of Object.entries({
    south: '( S )',
    east: '( E )',
    west: '( W )',
    north: '( N )',
    dpadLeft: '[ ◄ ]',
    rightShoulder: '[ R1 ]',
    select: '[ Create ]',
    leftStick: '[ L3 ]',
  })) {
    await hands.do(0, 'button', RAW[name], true);
    await expect.poll(terminal.lit).toEqual([drawn]);
    await hands.do(0, 'button', RAW[name], false);
    places[name] = terminal
      .text()
      .split('\n')
      .flatMap((line, y) => (line.includes(drawn) ? { x: line.indexOf(drawn), y } : []))[0];
  }
  const { north, south, west, east } = places;
  expect([north.y < west.y, west.y < south.y, west.x < north.x, north.x < east.x]).toEqual([true, true, true, true]);
});

it('draws the orientation of a pad that has sensors, and shows its charge', async () => {
  const { terminal, shows } = openCli(['--demo'], []);
  await shows(/Link bluetooth.*Battery 80%.*M motion/s);
  terminal.child.write('m');
  await shows(/█.*Right +-\d\d degrees.*Up +0 degrees.*M back/s);
});

it('shows sticks, triggers and the report rate', async () => {
  const { hands, shows } = await openTester();
  for (let step = 1; step <= 32; step++)
    await hands.do(0, 'axis', RAW.leftX, -512 * step).then(() => hands.do(0, 'report'));
  await hands.do(0, 'axis', RAW.rightTrigger, 0);
  await shows(/0\.50 █{7}░{7}.*-0\.500 {2}\+0\.000.*Reports \d\d a second/s);
});

it('keeps a tap visible that no frame could have seen', async () => {
  const { hands, terminal } = await openTester();
  terminal.output = '';
  await hands.do(0, 'tap', RAW.east);
  await expect.poll(() => terminal.output).toContain('[0;1;7;32m( E )');
  await expect.poll(terminal.lit).toEqual([]);
});

it('runs each motor in turn on R, for the pad that Tab chose', async () => {
  const { hands, terminal, shows } = await openTester([
    { name: 'Still', rumble: false },
    { name: 'Shaky', triggerRumble: true },
  ]);
  terminal.type('r');
  await shows('This pad has no motor.');
  terminal.type('\tR');
  await shows(/pad 1 \(2 of 2\).*Shaky.*Rumble: /s);
  await expect
    .poll(() => hands.commands.filter(([, first, second]) => first + second > 0))
    .toEqual([
      ['rumble', 65535, 0],
      ['rumble', 0, 65535],
      ['triggers', 65535, 0],
      ['triggers', 0, 65535],
    ]);
});

it('shows raw input beside mapped, and drift and range', async () => {
  const { hands, terminal, shows } = await openTester();
  await hands.do(0, 'button', RAW.start, true);
  terminal.type('i');
  await expect.poll(() => terminal.lit().sort()).toEqual(['b6', 'start']);
  await hands.do(0, 'axis', RAW.leftX, -32768);
  terminal.type('d');
  await shows('X range    -1.000 to');
  await hands.do(0, 'axis', RAW.leftX, 3277);
  await shows(/Rests at {3}\+0\.100 {2}\+0\.000.*10\.0% at worst.*0\.13 is enough/s);
});

it('waits for a pad with advice, and goes back to that after an unplug', async () => {
  const { hands, shows } = await openTester([]);
  await shows(/Waiting for a controller.*gamepad-node doctor/s);
  await hands.do(0, 'attach', { known: false });
  await shows(/Tier generic.*"gamepad-node map"/s);
  await hands.do(0, 'detach');
  await shows('Waiting for a controller');
});

it('writes nothing at rest, and only what changed on a press', async () => {
  const { hands, terminal } = await openTester();
  await sleep(100);
  terminal.output = '';
  await sleep(200);
  expect(terminal.output).toBe('');
  await hands.do(0, 'button', RAW.south, true);
  await expect.poll(terminal.lit).toEqual(['( S )']);
  expect(terminal.output.length).toBeLessThan(50);
});

it('follows resizes', async () => {
  const { terminal, shows } = await openTester();
  terminal.resize(40, 12);
  await shows(/Left {2}\+0\.000.*At 80x24.*Q quit/s);
  terminal.resize(3, 2);
  await sleep(100);
  terminal.resize(120, 40);
  await shows(/^ {21}gamepad-node.*\( N \)/s);
  expect(terminal.text()).not.toContain('At 80x24');
});

it('uses no colour with NO_COLOR, and only ASCII without Unicode', async () => {
  const { hands, terminal } = await openTester([{ name: 'Pâd' }], { env: { NO_COLOR: '1', LC_ALL: 'C' } });
  await hands.do(0, 'button', RAW.dpadUp, true);
  await expect.poll(terminal.lit).toEqual(['[ ^ ]']);
  expect(
    terminal
      .cells()
      .flat()
      .every((cell) => cell.isFgDefault() && cell.isBgDefault()),
  ).toBe(true);
  expect(terminal.output).toMatch(/^\p{ASCII}+$/u);
});

it("keeps a name's control characters from the terminal, and wide ones in line", async () => {
  const { terminal } = await openTester([{ name: 'A\x1b]0;owned\x07\r\n\x9b2J\u202e 手柄' }]);
  expect(terminal.text().split('\n')[1]).toMatch(/^ A\?]0;owned\?\?\?\?2J\? 手柄 +1209:0001/);
  expect(terminal.cells()[1][78].getChars()).toBe('1');
});

it('runs the demo with no SDL', async () => {
  const terminal = openTerminal(process.execPath, [CLI, '--demo'], {
    env: { GAMEPAD_NODE_SDL: '/nowhere', GAMEPAD_NODE_DRIVER: 'direct' },
  });
  onTestFinished(() => terminal.child.kill());
  await expect.poll(terminal.lit).toContain('( E )');
  expect(terminal.text()).toContain('Demo Pad');
});

describe('the terminal is restored', () => {
  it.for([
    ['Q', 0, ({ terminal }) => terminal.type('q')],
    ['Ctrl-C', 130, ({ terminal }) => terminal.type('\x03')],
    ['SIGTERM', 143, ({ pid }) => process.kill(pid, 'SIGTERM')],
    ['SIGHUP', 129, ({ pid }) => process.kill(pid, 'SIGHUP')],
    ['a crash', 1, ({ hands }) => void hands.do(0, 'crash')],
  ])('after %s', async ([, status, leave]) => {
    const hands = remoteHands();
    const script = `before=$(stty -g); sh -c 'echo "pid $$"; exec "$@"' - "$@"; echo "status $?"; [ "$before" = "$(stty -g)" ] && echo same modes`;
    const terminal = openTerminal('sh', ['-c', script, '-', process.execPath, CLI], { env: hands.env, rows: 60 });
    await expect.poll(terminal.text).toContain('Q quit');
    leave({ terminal, hands, pid: Number(/pid (\d+)/.exec(terminal.output)[1]) });
    await terminal.ended;
    expect(terminal.text()).toMatch(
      new RegExp(`^pid \\d+\\n${status === 1 ? '.*a crash on purpose.*' : ''}status ${status}\\nsame modes`, 's'),
    );
    expect([terminal.screen.modes.wraparoundMode, terminal.output.split('\x1b[?25').at(-1)[0]]).toEqual([true, 'h']);
  });

  it('while Ctrl-Z has it suspended', async () => {
    const terminal = openTerminal('bash', ['--norc', '-i'], { env: { HISTFILE: '' } });
    onTestFinished(() => terminal.child.kill('SIGKILL'));
    terminal.type(`"${process.execPath}" "${CLI}" --demo\r`);
    await expect.poll(terminal.text).toContain('Demo Pad');
    terminal.type('\x1a');
    await expect.poll(terminal.text).toContain('Stopped');
    expect(terminal.screen.buffer.active.type).toBe('normal');
    terminal.type('fg\r');
    await expect.poll(terminal.text).toContain('Demo Pad');
    terminal.type('q');
    await expect.poll(() => terminal.screen.buffer.active.type).toBe('normal');
  });
});
