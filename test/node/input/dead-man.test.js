// Every way in which a value can change, on SDL's joysticks: only the player's own press starts a dead-man action.
import { receiveGamepads, shareGamepads } from 'gamepad-node/bridge';
import { createInput } from 'gamepad-node/input';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { openManager } from '../../support/managers.js';
import { createPorts } from '../../support/ports.js';
import { seededRandom } from '../../support/random.js';
import { attachPad, detachAll } from '../../support/sdl-pads.js';

afterEach(() => (detachAll(), vi.unstubAllEnvs()));

const [TRIGGER, LOW, HIGH] = [4, -32768, 32767];

it.for(['here', 'over the bridge'])('%s, nothing but a press starts it', async (where) => {
  vi.stubEnv('XDG_CONFIG_HOME', scratchFolder());
  const random = seededRandom(37);
  const pick = (list) => list[random(list.length)];
  const attach = (at) => attachPad({ name: `Member ${at}`, productId: 0x30 + at, held: { [TRIGGER]: LOW } });
  const pads = [0, 1].map(attach);
  const source = openManager().on('warning', () => {});
  const members = [0, 1].map((index) => source.describe(index));
  const manager = where === 'here' ? source : openManager({ driver: 'none' });
  const { ends, flush } = createPorts();
  const share = where === 'here' ? source : shareGamepads(source, ends[0]);
  if (where !== 'here') receiveGamepads(ends[1], { manager });

  const controls = [
    'south',
    'east',
    'leftTrigger',
    'extra1',
    'extra2',
    'extra3',
    'leftX',
    { chord: ['south', 'east'] },
  ];
  const actions = Object.fromEntries(
    controls.map((it, at) => [`action${at}`, { bindings: [it], deadMan: true, context: 'driving' }]),
  );
  const input = createInput({ manager, actions });
  onTestFinished(() => input.close());
  const someAction = () => pick(Object.keys(actions));
  let combined = null;

  const PRESSES = [
    () => pick(pads).button(random(3), random(3) > 0),
    () => pick(pads).axis(pick([0, TRIGGER]), pick([LOW, HIGH, 0, 12_000])),
  ];
  const OTHER_WAYS = {
    remap() {
      const line = `a:b${random(3)},b:b${random(3)},lefttrigger:a4${pick(['', '~'])},leftx:${pick(['a0', 'a4', 'a1'])}`;
      source.addMappings(`${pick(members).guid},Member,${line},`);
    },
    combine() {
      combined?.split();
      const present = source.getGamepads().flatMap((pad) => pad?.index ?? []);
      combined = combined ? null : source.combine(random(2) ? present : present.reverse(), { overlap: !random(2) });
    },
    replug() {
      const at = random(2);
      pads[at].detach();
      source.getGamepads();
      pads[at] = attach(at);
      pads[at].button(0, true);
      pads[at].report();
    },
    async calibrate() {
      const measuring = combined ? null : source.calibrate(source.getGamepads().find(Boolean).index);
      await measuring?.save().catch(() => measuring.cancel());
    },
    pause: () => (pick([input, source, share]).pause(), [input, source, share].forEach((it) => it.resume())),
    response: () => input.setResponse(someAction(), { sensitivity: pick([0.2, 1, 5]) }),
    bindings: () => input.setBindings({ version: 6, actions: { [someAction()]: [pick(controls)] } }),
    contexts: () => (input.setContexts([]), input.setContexts(['driving'])),
  };

  const settle = async () => {
    source.getGamepads();
    await flush();
    input.update();
    return Object.keys(actions).flatMap((action) => [0, 1].filter((player) => input.justPressed(action, player)));
  };
  let presses = 0;
  for (let step = 0; step < 600; step++) {
    const way = random(2) ? pick(Object.keys(OTHER_WAYS)) : null;
    await (way ? OTHER_WAYS[way] : pick(PRESSES))();
    const started = await settle();
    if (way) expect(started, `step ${step}: ${way}`).toEqual([]);
    presses += started.length;
  }
  expect(presses).toBeGreaterThan(20);
});

it('goes on through a mapping for another pad', () => {
  const pad = attachPad();
  const manager = openManager();
  const input = createInput({ manager, actions: { drive: { bindings: ['south'], deadMan: true } } });
  pad.button(0, true);
  input.update();
  manager.addMappings('030000000df000000100000010010000,Another Pad,a:b1,');
  input.update();
  expect(input.held('drive')).toBe(true);
});
