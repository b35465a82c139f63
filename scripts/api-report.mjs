// Writes docs/api-report.txt: the declaration of every export, and of every type that they mention.
// With --check it fails if the committed report differs, so that no change to the API goes unnoticed.
import { readFileSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const REPORT = 'docs/api-report.txt';

/** @type {{ exports: Record<string, { require?: string }> }} */
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(manifest.exports).flatMap(([name, entry]) =>
  entry.require ? [[name, entry.require.replace(/\.js$/, '.d.ts')]] : [],
);
const program = ts.createProgram(
  entries.map(([, path]) => path),
  { module: ts.ModuleKind.Node16, types: ['node'] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

/** @type {Map<ts.Node, string>} */
const declarations = new Map();

/** @param {ts.Symbol | undefined} symbol */
function include(symbol) {
  if (symbol === undefined) return;
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  for (const declaration of target.declarations ?? []) {
    const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
    const source = node.getSourceFile();
    if (
      node.parent !== source ||
      declarations.has(node) ||
      !relative('.', source.fileName).startsWith('dist')
    )
      continue;
    const text = printer.printNode(ts.EmitHint.Unspecified, node, source);
    declarations.set(
      node,
      text.replace(/^(export )?(declare )?/, '').replace(/^ *(private |#private).*\n/gm, ''),
    );
    includeMentioned(node);
  }
}

/** @param {ts.Node} node */
function includeMentioned(node) {
  if (ts.isIdentifier(node)) include(checker.getSymbolAtLocation(node));
  ts.forEachChild(node, includeMentioned);
}

const sections = entries.map(([name, path]) => {
  const source = program.getSourceFile(path);
  const module = source && checker.getSymbolAtLocation(source);
  if (module === undefined) throw new Error(`${path} is missing. Run "npm run build" first.`);
  const symbols = checker.getExportsOfModule(module).sort((a, b) => (a.name < b.name ? -1 : 1));
  const known = declarations.size;
  symbols.forEach(include);
  const exports = symbols.map((symbol) => `export ${symbol.name}`);
  return [
    `==== sha3-native${name.slice(1)}`,
    '',
    ...exports,
    '',
    ...[...declarations.values()].slice(known),
    '',
  ].join('\n');
});
const report = sections.join('\n');

if (!process.argv.includes('--check')) {
  writeFileSync(REPORT, report);
} else if (readFileSync(REPORT, 'utf8') !== report) {
  console.error(
    `The public API has changed. Run "npm run api-report", and review the change to ${REPORT}.`,
  );
  process.exitCode = 1;
}
