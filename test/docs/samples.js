import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/environment.js';

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'CHANGELOG.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md') && !name.includes('node_modules'))
    .map((name) => `docs/${name}`),
];

/** Writes each sample of the manual to a file inside the package, so that the package's own name resolves. */
export function writeSamples(folderName) {
  const folder = join(root, '.cache', folderName);
  mkdirSync(folder, { recursive: true });
  // The package tests run the React sample, since they install Ink.
  return PAGES.filter((page) => page !== 'docs/reference/react.md').flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/```(js|ts)\n(.*?)```/gs)].map(([, language, code], at) => {
      const name = `${page.replace(/^docs\/|\.md$/g, '').replace('/', '-')}-${at + 1}`;
      const path = join(folder, `${name}.${language}`);
      writeFileSync(path, code);
      return { name, path };
    }),
  );
}
