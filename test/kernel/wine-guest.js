// Windows Node under Wine in the guest, which hands it real descriptors and reports from hidraw nodes.
import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { after, before } from 'node:test';
import { base, wineserver } from '../wine/prefix.js';
import { installedProject } from './rig.js';

const env = {
  ...base,
  HOME: '/run',
  TMPDIR: '/run',
  WINEPREFIX: '/run/prefix',
  WINEDLLOVERRIDES: 'mscoree,mshtml,wineusb.sys,winex11.drv=',
};

/** Wine reads hidraw only where it is told not to use SDL. */
const BUS_SETTINGS = String.raw`
[System\\CurrentControlSet\\Services\\winebus]
"Enable SDL"=dword:00000000
"DisableInput"=dword:00000001
`;

// The host's files are read-only here, and only the registry is written to.
before(() => {
  execFileSync('sh', [
    '-ec',
    'cp -as "$0" "$1"; cp --remove-destination "$0"/*.reg "$1"',
    base.WINEPREFIX,
    env.WINEPREFIX,
  ]);
  appendFileSync(`${env.WINEPREFIX}/system.reg`, BUS_SETTINGS);
});
after(() => wineserver('-k', env));

/** `latest()` is the last line of JSON that the program has printed. */
export function startGame(t, code) {
  const [file, project] = ['/run/game.out', installedProject('windows')];
  writeFileSync(file, '');
  const output = openSync(file, 'a');
  const game = spawn('wine', [`${project}/node.exe`, '-e', code], {
    cwd: project,
    env,
    stdio: ['ignore', output, output],
  });
  t.after(() => game.kill('SIGKILL'));
  // Wine has its own say there too.
  const latest = () =>
    JSON.parse(
      readFileSync(file, 'utf8')
        .slice(-20_000)
        .match(/(?<=^|\n)[{"].*(?=\n)/g)
        ?.at(-1) ?? '{}',
    );
  return { game, latest };
}
