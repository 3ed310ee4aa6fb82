import { receiveGamepads, shareGamepads } from 'gamepad-node/bridge';
import { createInput } from 'gamepad-node/input';
import { afterEach, describe, expect, it } from 'vitest';
import { openManager } from '../../support/managers.js';
import { createPorts } from '../../support/ports.js';
import { attachPad, detachAll } from '../../support/sdl-pads.js';

afterEach(detachAll);

const [PEDAL, RELEASED, FLOORED] = [6, -32768, 32767];
const attachPedal = (position) => attachPad({ name: 'Pedals', axes: 7, productId: 7, held: { [PEDAL]: position } });

function connect(position, actions) {
  const [pad, manager] = [attachPedal(position), openManager()];
  const input = createInput({ manager, actions });
  return { input, move: (to) => (pad.axis(PEDAL, to), input.update(), input) };
}

describe('a pedal that connects most of the way down', () => {
  it('goes by the rest that its binding names', () => {
    const { move } = connect(26_000, { gas: [{ pedal: 'extraAxis1', rest: -1 }] });
    expect([RELEASED, 0, FLOORED].map((to) => move(to).value('gas'))).toEqual([0, 0.5, 1]);
  });

  it('is bound the right way round once it has been let go', async () => {
    const { input, move } = connect(26_000, { gas: ['rightTrigger'] });
    move(RELEASED);
    const bound = input.rebind('gas');
    move(FLOORED);
    expect(await bound).toEqual({ pedal: 'extraAxis1', rest: -1 });
    expect([RELEASED, FLOORED].map((to) => move(to).value('gas'))).toEqual([0, 1]);
  });

  it('holds a dead-man action only in a direction that is known', () => {
    const bindings = {
      guessed: { pedal: 'extraAxis1' },
      half: 'extraAxis1-',
      whole: 'extraAxis1',
      given: { pedal: 'extraAxis1', rest: -1 },
    };
    const actions = Object.fromEntries(
      Object.entries(bindings).map(([name, it]) => [name, { bindings: [it], deadMan: true }]),
    );
    const { move } = connect(26_000, actions);
    const heldAt = (to) => Object.keys(actions).filter((name) => move(to).held(name));
    expect([0, RELEASED, FLOORED].map(heldAt)).toEqual([[], [], ['given']]);
  });
});

it('a pedal that is still down from one rebinding is not taken by the next as it is let go', async () => {
  const { input, move } = connect(RELEASED, { gas: ['rightTrigger'], brake: ['leftTrigger'] });
  const gas = input.rebind('gas');
  move(FLOORED);
  await gas;
  const brake = input.rebind('brake');
  move(RELEASED);
  input.close();
  expect(await brake).toBe(null);
});

describe.for([
  ['half way', 0],
  ['at the far end', FLOORED],
])('every binding to a lever that started %s reads 0', ([, start]) => {
  async function setUp(where, isCombined) {
    const pads = [...(isCombined ? [attachPad()] : []), attachPedal(start)];
    const source = openManager();
    const axis = isCombined ? source.combine([0, 1]).nameOf(1, 'extraAxis1') : 'extraAxis1';
    const manager = where === 'here' ? source : openManager({ driver: 'none' });
    const { ends, flush } = createPorts();
    const share = shareGamepads(source, ends[0]);
    if (where !== 'here') receiveGamepads(ends[1], { manager });
    const actions = { pedal: [{ pedal: axis, rest: -1 }], whole: [axis], half: [`${axis}+`] };
    const input = createInput({ manager, actions, deadZone: 0 });
    const read = async () => {
      source.getGamepads();
      await flush();
      input.update();
      return Object.keys(actions).map((name) => input.value(name));
    };
    pads.at(-1).axis(PEDAL, FLOORED);
    expect(await read()).toEqual([1, 1, 1]);
    return { pedals: pads.at(-1), source, share, read };
  }

  it.for(['here', 'over the bridge'])('%s, once it is unplugged from a combined pad', async (where) => {
    const { pedals, read } = await setUp(where, true);
    pedals.detach();
    expect(await read()).toEqual([0, 0, 0]);
  });

  it.for([
    ['here', 'source'],
    ['over the bridge', 'source'],
    ['over the bridge', 'share'],
  ])('%s, while its %s is paused', async ([where, what]) => {
    const { read, [what]: paused } = await setUp(where, false);
    paused.pause();
    expect(await read()).toEqual([0, 0, 0]);
    paused.resume();
    expect(await read()).toEqual([1, 1, 1]);
  });
});
