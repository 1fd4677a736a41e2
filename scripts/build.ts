// Compiles grammar/ and templates/ to TypeScript, and then src/ to dist/. Does nothing if no input has changed.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import Handlebars from 'handlebars';
import { transform } from 'sucrase';
import ts from 'typescript';
import { IDENTITY_FILE, digestOfCode } from '../src/cache/build';
import { translationOf, translationPath } from '../src/driver/load-translation';
import { storeCode } from './store-code';

process.chdir(join(__dirname, '..'));
const STAMP = 'dist/.inputs';

const read = (path: string): string => readFileSync(path, 'utf8');
const filesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile())
    .sort();
const isCompiled = (path: string): boolean => path.endsWith('.compiled.ts');
const runTool = (tool: string, ...args: string[]): unknown =>
  execFileSync(process.execPath, [require.resolve(tool), ...args], { stdio: 'inherit' });

/** Each grammar names its place in the source on a line `# compiles to PATH`. */
const outputOf = (grammar: string): string => /^# compiles to (\S+)/m.exec(read(grammar))![1];

function compileGrammars(grammars: readonly string[]): void {
  for (const grammar of grammars) runTool('nearley/bin/nearleyc.js', grammar, '-o', outputOf(grammar));
}

/** A file after those of its own folder that it imports, each once. */
function withImports(path: string, seen = new Set<string>()): string {
  if (seen.has(path)) return '';
  seen.add(path);
  let imported = '';
  const own = read(path).replace(/^import [^;]* from '\.\/([\w-]+)';\n/gm, (_, name: string) => {
    imported += withImports(join(dirname(path), `${name}.ts`), seen);
    return '';
  });
  return `${imported}${own}\n`;
}

/** The script of a page, as one JavaScript module. Its files may import only types from outside their folder. */
function pageScript(entry: string): string {
  const source = withImports(entry)
    .replace(/^import type [^;]*;\n/gm, '')
    .replace(/^export /gm, '');
  return transform(source, { transforms: ['typescript'], disableESTransforms: true }).code.replace(/\n\s*\n/g, '\n');
}

/** Also embeds the report's script, and src/runtime/, whose files the generated modules carry so that they import nothing. */
function compileTemplates(): void {
  const specs = filesIn('templates').map((path) => {
    const spec = Handlebars.precompile(read(path), { noEscape: !path.endsWith('.html.hbs'), strict: true });
    return `  '${basename(path, '.hbs')}': ${spec},`;
  });
  const runtimes = filesIn('src/runtime').map((path) => {
    const source = withImports(path).replace(/^export /gm, '');
    return `  '${basename(path, '.ts')}': ${JSON.stringify(source.trimEnd())},`;
  });
  writeFileSync(
    'src/emit/templates.compiled.ts',
    [
      '// @ts-nocheck',
      'export const TEMPLATES: Record<string, TemplateSpecification> = {',
      ...specs,
      '};',
      'export const RUNTIMES = {',
      ...runtimes,
      '};',
      `export const REPORT_SCRIPT: string = ${JSON.stringify(pageScript('src/report/browser/main.ts'))};`,
    ].join('\n'),
  );
}

function digestOfInputs(): string {
  const inputs = [
    ...['grammar', 'templates', 'src'].flatMap(filesIn),
    'tsconfig.json',
    'package-lock.json',
    'scripts/store-code.ts',
    __filename,
  ];
  const hash = createHash('sha256');
  for (const path of inputs) hash.update(`${path}\0${isCompiled(path) || !existsSync(path) ? '' : read(path)}\0`);
  return hash.digest('hex');
}

const sourceFiles = (): string[] =>
  filesIn('src').filter((path) => /(?<!\.d)\.ts$/.test(path) && !path.startsWith(join('src', 'report', 'browser')));
const builtFileOf = (path: string): string => path.replace(/^src/, 'dist').replace(/ts$/, 'js');

function translate(path: string): void {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023, esModuleInterop: true };
  mkdirSync(dirname(builtFileOf(path)), { recursive: true });
  writeFileSync(builtFileOf(path), ts.transpileModule(read(path), { compilerOptions, fileName: path }).outputText);
}

function translateTargets(): void {
  for (const path of ['generated', 'md'].flatMap(filesIn).filter((path) => path.endsWith('.ts'))) {
    const text = read(path);
    const output = translationPath(text);
    if (existsSync(output)) continue;
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(`${output}.tmp`, translationOf(text));
    renameSync(`${output}.tmp`, output);
  }
}

const writeIdentity = (): void => writeFileSync(join('dist', IDENTITY_FILE), digestOfCode('dist'));

function buildAll(): void {
  console.error('Building machgen, as is needed once after each change to its source...');
  for (const path of ['dist', ...filesIn('src').filter(isCompiled)]) rmSync(path, { recursive: true, force: true });
  compileGrammars(filesIn('grammar'));
  compileTemplates();
  try {
    runTool('typescript/bin/tsc');
  } catch {
    process.exit(1); // tsc has printed its errors.
  }
  // tsc leaves `import()` as it is, and Node's loader for it is slow to start.
  for (const path of sourceFiles()) if (read(path).includes('import(')) translate(path);
  storeCode();
  writeIdentity();
  writeFileSync(STAMP, digestOfInputs());
}

/** Translates each changed file by itself, so no type is checked and no declaration written. */
function buildChanged(): void {
  const isStale = (output: string, input: string): boolean =>
    !existsSync(output) || statSync(output).mtimeMs < statSync(input).mtimeMs;
  rmSync(STAMP, { force: true });
  compileGrammars(filesIn('grammar').filter((grammar) => isStale(outputOf(grammar), grammar)));
  compileTemplates();
  for (const path of sourceFiles()) if (isStale(builtFileOf(path), path)) translate(path);
  writeIdentity();
}

if (process.argv.includes('--quick')) buildChanged();
else if (!existsSync(STAMP) || read(STAMP) !== digestOfInputs()) buildAll();
translateTargets();
chmodSync('dist/cli/main.js', 0o755);
