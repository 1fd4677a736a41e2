// Prints the types of the built library as one file, without comments and in a fixed order. `--accept` commits to them.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateDtsBundle } from 'dts-bundle-generator';
import ts from 'typescript';

const ROOT = join(__dirname, '..');
const ENTRY = join(ROOT, 'dist/index.d.ts');
const HEADER = '// What the library promises. After a deliberate change, run `npm run types:accept`.\n';

function bundle(): ts.SourceFile {
  if (!existsSync(ENTRY)) throw new Error('a quick build writes no types; run `npm run build`');
  const output = { noBanner: true, exportReferencedTypes: false };
  const [text] = generateDtsBundle([{ filePath: ENTRY, output }], {
    preferredConfigPath: join(ROOT, 'test/library/tsconfig.json'),
  });
  return ts.createSourceFile('types.d.ts', text, ts.ScriptTarget.Latest);
}

function normalized(file: ts.SourceFile): string {
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const print = (node: ts.Node): string => printer.printNode(ts.EmitHint.Unspecified, node, file);
  const nameOf = (node: ts.Node): string => {
    const declaration = ts.isVariableStatement(node) ? node.declarationList.declarations[0] : node;
    const name = ts.getNameOfDeclaration(declaration as ts.Declaration);
    return name ? print(name) : '';
  };
  // Stable, since the order of overloads has a meaning.
  const sorted = <Node extends ts.Node>(nodes: readonly Node[], keyOf: (node: Node) => string): Node[] =>
    nodes.toSorted((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)));

  const { factory } = ts;
  const visit = (given: ts.Node): ts.Node => {
    const node = ts.visitEachChild(given, visit, undefined);
    if (ts.isUnionTypeNode(node)) return factory.createUnionTypeNode(sorted(node.types, print));
    if (ts.isTypeLiteralNode(node)) return factory.createTypeLiteralNode(sorted(node.members, nameOf));
    if (!ts.isInterfaceDeclaration(node)) return node;
    const { modifiers, name, typeParameters, heritageClauses, members } = node;
    const inOrder = sorted(members, nameOf);
    return factory.createInterfaceDeclaration(modifiers, name, typeParameters, heritageClauses, inOrder);
  };
  const statements = sorted(file.statements, nameOf).map((statement) => `${print(visit(statement))}\n`);
  return HEADER + statements.join('');
}

const types = normalized(bundle());
if (process.argv.includes('--accept')) writeFileSync(join(ROOT, 'test/library/types.d.ts'), types);
else process.stdout.write(types);
