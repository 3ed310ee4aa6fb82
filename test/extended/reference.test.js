// The manual against the package's own declarations.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';

const { exports } = JSON.parse(readFileSync('package.json'));
const files = [...new Set(Object.values(exports).flatMap(({ types }) => types ?? []))];
const program = ts.createProgram(files, { types: [] });
const checker = program.getTypeChecker();

function exportsOf(file) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  return checker.getExportsOfModule(module).map((it) => ({
    name: it.name,
    symbol: it.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(it) : it,
  }));
}

/** Of a class or an interface: those that the package declares, but for the methods of every emitter. */
function membersOf(symbol) {
  if (!(symbol.flags & ts.SymbolFlags.Type)) return [];
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const isOurs = (declaration) =>
    !declaration.getSourceFile().fileName.includes('node_modules') && declaration.parent.name?.text !== 'SafeEmitter';
  return (type.flags & ts.TypeFlags.Object ? type.getProperties() : [])
    .filter(({ name, declarations }) => !name.startsWith('#') && declarations?.some(isOurs))
    .map(({ name }) => name);
}

/** The words that a page sets as code, outside its runnable samples. */
function codeWordsOf(page) {
  const text = readFileSync(`docs/${page}.md`, 'utf8').replace(/```(js|ts)\n.*?```/gs, '');
  return text.match(/```.*?```|`[^`]+`|^#+ \w+$/gms).flatMap((code) => code.match(/\w+/g) ?? []);
}

const entries = files.map((file) => ({ entry: /(\w+)\.d\.cts/.exec(file)[1], exported: exportsOf(file) }));

describe.for(entries.filter(({ exported }) => exported.length > 0))('$entry', ({ entry, exported }) => {
  it('has every export, and every member of one, on its reference page', () => {
    const pages = entry === 'index' ? ['index', 'npm-package'] : [entry];
    const words = pages.flatMap((page) => codeWordsOf(`reference/${page}`));
    const names = exported.flatMap(({ name, symbol }) => [name, ...membersOf(symbol)]);
    expect(names.filter((name) => !words.includes(name))).toEqual([]);
  });

  it('has TSDoc with an example on every function', () => {
    const functions = exported.filter(
      ({ symbol }) =>
        symbol.flags & ts.SymbolFlags.Value && checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0,
    );
    const isDocumented = ({ symbol }) =>
      symbol.getDocumentationComment(checker).length > 0 &&
      symbol.getJsDocTags(checker).some(({ name }) => name === 'example');
    expect(functions.length).toBeGreaterThan(0);
    expect(functions.filter((it) => !isDocumented(it)).map(({ name }) => name)).toEqual([]);
  });
});

it('troubleshooting has a cause and a fix for every warning code, and no other', () => {
  const { symbol } = entries[0].exported.find(({ name }) => name === 'GamepadWarning');
  const codes = checker.getTypeOfSymbol(checker.getDeclaredTypeOfSymbol(symbol).getProperty('code')).types;
  const rows = readFileSync('docs/troubleshooting.md', 'utf8').matchAll(/^\| `([A-Z_]+)` \| \S.* \| \S.* \|$/gm);
  expect([...rows].map(([, code]) => code).sort()).toEqual(codes.map(({ value }) => value).sort());
});
