// Reads the insn tables back out of the C++ that genoutput prints.
import type { Insn, Operand, Output } from '../modules';
import { runChecked } from '../support/process';
import { generatorPath } from './generators';

const TEMPLATE_LIST = /^static const char \* const output_(\d+)\[\] = \{\n([^]*?)^\};/gm;
const OPERAND = /^ {2}\{\n {4}(.*),\n {4}"([^]*?)",\n {4}E_(\w+)mode,\n {4}(\d),\n {4}\d,\n {4}(\d),\n {4}(\d)\n/gm;
const INSN =
  /^ {2}\{\n {4}"(.*)",\n([^]*?) {4}&operand_data\[(\d+)\],\n {4}(\d+),\n {4}(\d+),\n {4}(\d+),\n {4}(\d+),\n {4}(\d)\n/gm;
const SINGLE_TEMPLATE = /#endif\n([^]*?)\n#if HAVE_DES/;
const OUTPUT_KINDS = ['none', 'single', 'multi', 'code'] as const;

const STRING_LITERAL = /"((?:[^"\\]|\\[^])*)"/g;
const ESCAPES: Record<string, string> = {
  n: '\n',
  t: '\t',
  r: '\r',
  a: '\x07',
  b: '\b',
  f: '\f',
  v: '\v',
  e: '\x1b',
  '\n': '',
};

function resolveEscapes(text: string): string {
  return text.replace(/\\([0-7]{1,3}|x[0-9a-fA-F]+|[^])/g, (_, escape: string) => {
    if (/^[0-7]/.test(escape)) return String.fromCharCode(parseInt(escape, 8));
    if (/^x./.test(escape)) return String.fromCharCode(parseInt(escape.slice(1), 16));
    return ESCAPES[escape] ?? escape;
  });
}

/** The value of adjacent C string literals. */
function stringValue(source: string): string {
  return [...source.matchAll(STRING_LITERAL)].map(([, body]) => resolveEscapes(body)).join('');
}

/** Each insn code's templates, for the insns that have one an alternative. */
function readTemplateLists(source: string): Map<number, string[]> {
  const templates = (body: string) =>
    body
      .split(/(?<=",)\n/)
      .filter(Boolean)
      .map(stringValue);
  return new Map([...source.matchAll(TEMPLATE_LIST)].map(([, code, body]) => [Number(code), templates(body)]));
}

function readOperands(source: string): Operand[] {
  return [...source.matchAll(OPERAND)].map(([, predicate, constraint, mode, strictLow, eliminable, allowsMem]) => ({
    predicate: predicate === '0' ? '' : predicate,
    constraint: resolveEscapes(constraint),
    mode,
    strictLow: strictLow === '1',
    eliminable: eliminable === '1',
    allowsMem: allowsMem === '1',
  }));
}

function readOutput(format: number, source: string, templates: string[] = []): Output {
  const kind = OUTPUT_KINDS[format];
  if (kind === 'single') return { kind, template: stringValue(SINGLE_TEMPLATE.exec(source)![1]) };
  return kind === 'multi' ? { kind, templates } : { kind };
}

export async function gccInsns(port: string, files: readonly string[]): Promise<Insn[]> {
  const { stdout: source } = await runChecked(generatorPath(port, 'genoutput'), files, { encoding: 'latin1' });
  const operandsAt = source.indexOf('struct insn_operand_data operand_data[]');
  const insnsAt = source.indexOf('struct insn_data_d insn_data[]');
  const templateLists = readTemplateLists(source.slice(0, operandsAt));
  const operands = readOperands(source.slice(operandsAt, insnsAt));

  return [...source.slice(insnsAt).matchAll(INSN)].map(([, name, outputSource, ...numbers], code) => {
    const [first, generatorArgs, count, dups, alternatives, format] = numbers.map(Number);
    const output = readOutput(format, outputSource, templateLists.get(code));
    return { name, generatorArgs, dups, alternatives, output, operands: operands.slice(first, first + count) };
  });
}
