// The kernels and the initramfs. Debian's packages are only unpacked, so the host's own boot set-up is never touched.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root } from '../support/environment.js';

const MODULES = [
  'virtio_pci',
  '9pnet_virtio',
  '9p',
  'evdev',
  'uinput',
  'uhid',
  'hid-playstation',
  'hid-sony',
  'hid-microsoft',
  'hid-nintendo',
  'hid-generic',
  'vhci-hcd',
  'xpad',
];

const cache = join(root, '.cache/kernel');

const run = (command, args, options) => execFileSync(command, args, { maxBuffer: Infinity, ...options });

/** Unpacks packages of any architecture into a folder, once. `choose` gets a way to ask apt, and names them. */
export function unpackDebian(name, architecture, choose) {
  const unpacked = join(cache, name);
  if (existsSync(unpacked)) return unpacked;
  const work = `${unpacked}.download`;
  const lists = join(cache, `lists-${architecture}`);
  rmSync(work, { recursive: true, force: true });
  for (const folder of [work, join(lists, 'partial')]) mkdirSync(folder, { recursive: true });
  const settings = [
    ...[`APT::Architecture=${architecture}`, `APT::Architectures=${architecture}`, 'APT::Sandbox::User=root'],
    ...[
      `Dir::State::lists=${lists}`,
      'Dir::State::status=/dev/null',
      'Dir::Cache::pkgcache=',
      'Dir::Cache::srcpkgcache=',
    ],
  ].flatMap((setting) => ['-o', setting]);
  const apt = (tool, ...args) => run(tool, [...settings, ...args], { cwd: work }).toString();
  apt('apt-get', 'update', '-qq');
  apt('apt-get', 'download', '-qq', ...choose(apt));
  for (const archive of readdirSync(work)) run('dpkg-deb', ['-x', archive, 'unpacked'], { cwd: work });
  renameSync(join(work, 'unpacked'), unpacked);
  rmSync(work, { recursive: true });
  return unpacked;
}

/** Debian's usual one, or that of a later `series`, such as 6.12. */
export function fetchKernel(architecture, series) {
  const flavour = series ? `${series}-${architecture}` : architecture;
  const unpacked = unpackDebian(`kernel-${flavour}`, architecture, (apt) => [
    /Depends: (linux-image-\S+)/.exec(apt('apt-cache', 'depends', `linux-image-${flavour}`))[1],
    'busybox-static',
  ]);
  const files = run('find', [unpacked, '-type', 'f']).toString().split('\n');
  const find = (pattern) => files.find((path) => pattern.test(path));
  return { image: find(/\/boot\/vmlinuz-/), busybox: find(/\/bin\/busybox$/), find };
}

/** Each module after those that it depends on. One without a file is built into the kernel. */
function collectModules(kernel, names, found = new Map()) {
  for (const name of names) {
    const path = kernel.find(new RegExp(`/${name.replace(/[-_]/g, '[-_]')}\\.ko(\\.xz)?$`));
    if (!path || found.has(basename(path, '.xz'))) continue;
    const content = path.endsWith('.xz') ? run('xz', ['-dc', path]) : readFileSync(path);
    const [, dependencies = ''] = /\0depends=([^\0]*)/.exec(content.toString('latin1')) ?? [];
    collectModules(kernel, dependencies.split(',').filter(Boolean), found);
    found.set(basename(path, '.xz'), content);
  }
  return found;
}

export const shellWord = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

/** The host's files are at /host, read-only. `script` prepares a root from there and runs the guest's program in it. */
export function buildInitramfs(kernel, name, script, moreModules) {
  const folder = join(cache, `initramfs-${name}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, 'host'), { recursive: true });
  cpSync(kernel.busybox, join(folder, 'busybox'));
  const modules = collectModules(kernel, [...MODULES, ...moreModules]);
  for (const [file, content] of modules) writeFileSync(join(folder, file), content);

  const init = `#!/busybox sh
/busybox mkdir /tools && /busybox --install -s /tools && export PATH=/tools
${[...modules.keys()].map((file) => `insmod /${file}`).join('\n')}
mount -t 9p -o trans=virtio,version=9p2000.L,ro,cache=loose,msize=512000 host /host
ip link set lo up
prepare() {
  mount -t proc proc $1/proc
  mount -t sysfs sys $1/sys
  mount -t devtmpfs dev $1/dev
  mkdir -p $1/dev/pts && mount -t devpts devpts $1/dev/pts
  mount -t tmpfs run $1/run
}
${script}
echo "guest status $?"
/busybox reboot -f
`;
  writeFileSync(join(folder, 'init'), init, { mode: 0o755 });
  writeFileSync(
    `${folder}.cpio`,
    run('cpio', ['-o', '-H', 'newc', '--quiet'], { cwd: folder, input: readdirSync(folder).join('\n') }),
  );
  return `${folder}.cpio`;
}
