// The examples, copied out of the checkout as a user would, with the packed tarball in place of the clone.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/environment.js';

export function copyExample(name, folder, tarball) {
  const isSource = (path) => !/(node_modules|dist|package-lock\.json)$/.test(path);
  cpSync(join(root, 'docs/examples', name), folder, { recursive: true, filter: isSource });
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json')));
  manifest.devDependencies['gamepad-node'] = `file:${tarball}`;
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
}

/** Makes the stand-in what `require(name)` finds from that folder and below it. */
export function installStandIn(name, folder) {
  mkdirSync(join(folder, 'node_modules', name), { recursive: true });
  cpSync(join(root, `test/apps/stand-in/${name}.cjs`), join(folder, 'node_modules', name, 'index.js'));
  writeFileSync(join(folder, 'node_modules', name, 'package.json'), '{}');
}
