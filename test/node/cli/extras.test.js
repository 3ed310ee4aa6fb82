import { expect, it } from 'vitest';
import { hasCorpus } from '../../support/environment.js';
import { runCli } from '../../support/processes.js';
import { openCli } from '../../support/tester.js';

const WHEEL = { name: 'Test Wheel', known: false, buttons: 20, axes: 8, hats: 2, held: { 7: 32767 } };

it('the tester shows extra controls on a page of their own', async () => {
  const { hands, terminal, shows } = openCli([], [WHEEL]);
  await shows(/Kind wheel.*X extras/s);
  terminal.type('x');
  await hands.do(0, 'axis', 6, -16384);
  await shows(/extraAxis3 .*-0\.500 +extraAxis4 .*\+1\.000.*extra11/s);
});

it('the wizard says what becomes of the other controls, and names back buttons on request', async () => {
  const { hands, terminal, shows } = openCli(['map'], [WHEEL], {
    env: { XDG_CONFIG_HOME: `${process.env.TEST_SCRATCH}/extras` },
  });
  await shows('bottom face');
  terminal.type('\r');
  await shows(/left become extra buttons and extra axes.*E back buttons/s);
  terminal.type('e');
  await shows('upper right back button');
  await hands.do(0, 'button', 19, 1);
  await shows('Now let go');
  await hands.do(0, 'button', 19, 0);
  await shows('paddle1 is b19');
  terminal.type('\r');
  await shows('Press Enter to save');
  terminal.type('\r');
  await shows('Test Wheel,paddle1:b19');
});

it.skipIf(!hasCorpus)('"db list" has every controller, by source and platform', async () => {
  const [json, table, stats] = await Promise.all(
    [['list', '--json'], ['list'], ['stats']].map((args) => runCli(['db', ...args])),
  );
  const controllers = JSON.parse(json.stdout);
  const total = [...stats.stdout.matchAll(/Mappings from \S+ +(\d+)/g)].reduce(
    (sum, [, count]) => sum + Number(count),
    0,
  );
  expect([controllers.length, table.stdout.trimEnd().split('\n').length]).toEqual([total, total + 1]);
  expect([...new Set(controllers.map(({ source }) => source))]).toEqual(['Batocera', 'Knulli', 'SDL_GameControllerDB']);
  expect(table.stdout).toMatch(/^SDL_GameControllerDB +Linux +045e:028e +\w{32} +Xbox 360 Controller$/m);
});
