// A nest as OpenScop 1.0, with the order of the source as its scatterings.
import type { FragmentPrinter } from '../../c/print/fragment';
import { lineUp } from '../../source/columns';
import { Affine, Unknown } from '../integer/affine';
import { describeConstraint, equal, unknownsOf, type Polyhedron } from '../integer/polyhedron';
import type { Access, Base, Nest, NestStatement } from '../model/nest';
import { iteratorsOf, sourceTimes } from '../transform/schedule';
import { distinctNames, iteratorNames, parametersOf } from './names';
import { elementsOf, type Elements } from './subscripts';

type Columns = ReadonlyMap<Unknown, string>;

const columnsOf = (unknowns: readonly Unknown[], names = unknowns.map(({ name }) => name)): Columns =>
  new Map(unknowns.map((unknown, at) => [unknown, names[at]]));

const NONE: Columns = new Map();

/** Any other unknown in the constraints is a local. */
function matrixOf(constraints: Polyhedron, outputs: Columns, inputs: Columns, parameters: Columns): string[] {
  const others = unknownsOf(constraints).filter((one) => ![outputs, inputs, parameters].some((set) => set.has(one)));
  const groups = [outputs, inputs, columnsOf(others, distinctNames(others.map(() => 'local'))), parameters];
  const columns = groups.flatMap((group) => [...group]);
  const shown = new Map(columns.map(([unknown, name]) => [unknown, Affine.of(new Unknown(name))]));
  const titles = ['# e/i', ...columns.map(([, name]) => name), '1'];
  const rows = constraints.map(({ affine, isEquality }) =>
    [isEquality ? 0 : 1, ...columns.map(([unknown]) => affine.coefficientOf(unknown)), affine.constant].map(String),
  );
  const [heading, ...lines] = lineUp([titles.map((title) => title.padStart(3)), ...rows], 0, ' ');
  const comments = constraints.map(({ affine, isEquality }) =>
    describeConstraint({ affine: affine.substitute((unknown) => shown.get(unknown)), isEquality }),
  );
  return [
    [rows.length, titles.length, ...groups.map(({ size }) => size)].join(' '),
    ...(rows.length > 0 ? [heading] : []),
    ...lines.map((line, at) => `${line}  # ${comments[at]}`),
  ];
}

/** To a reader of OpenScop, `#` starts a comment and `<` a tag, even in a string. */
const withPlainStrings = (code: string): string =>
  code.replace(/"(?:\\.|[^"\\])*"/g, (literal) => literal.replaceAll('#', '\\043').replaceAll('<', '\\074'));

class Writer {
  private readonly parameters: Columns;
  private readonly arrays: readonly Base[];
  private readonly elements: ReadonlyMap<Access, Elements>;

  constructor(
    private readonly nest: Nest,
    private readonly print: FragmentPrinter,
  ) {
    this.parameters = new Map([...parametersOf(nest)].map(([name, unknown]) => [unknown, name]));
    this.arrays = [...new Set(nest.statements.flatMap(({ accesses }) => accesses.map(({ base }) => base)))];
    this.elements = elementsOf(nest);
  }

  write(): string[] {
    const { nest, parameters, arrays } = this;
    const { file, start } = nest.root.span;
    const [first, last] = [start, nest.statements.at(-1)!.span.end].map((offset) => file.position(offset));
    const facts = nest.facts.filter(({ affine }) => affine.unknowns.every((unknown) => parameters.has(unknown)));
    const names = distinctNames(arrays.map(({ name }) => name));
    return [
      ...['<OpenScop>', '', '# Language', 'C', '', 'CONTEXT', ...matrixOf(facts, NONE, NONE, parameters), ''],
      '# Whether parameters are named',
      ...(parameters.size > 0 ? ['1', '<strings>', [...parameters.values()].join(' '), '</strings>'] : ['0']),
      ...['', '# Statements', String(nest.statements.length), ''],
      ...nest.statements.flatMap((statement) => this.statement(statement)),
      ...['<arrays>', String(names.length), ...names.map((name, at) => `${at + 1} ${name}`), '</arrays>', ''],
      ...['<coordinates>', '# File', file.path.replace(/[^\w./+-]/g, '_') || '_'],
      ...['# First line and column', `${first.line} ${first.column}`],
      ...['# Last line and column', `${Math.max(first.line, last.line)} ${last.column}`],
      ...['# Indentation', String(first.column - 1), '</coordinates>', '', '</OpenScop>', ''],
    ];
  }

  private statement(statement: NestStatement): string[] {
    const { nest, parameters } = this;
    const { name, loops, domain, accesses, code } = statement;
    const iterators = columnsOf(iteratorsOf(statement), iteratorNames(nest, iteratorsOf(statement)));
    const times = [Affine.ZERO, ...sourceTimes(statement)];
    const outputs = times.map((_, at) => new Unknown(`c${at + 1}`));
    const scattering = times.map((time, at) => equal(time, outputs[at]));
    const quantities = [...loops.map(({ iterator }) => iterator), ...nest.parameters];
    const names = new Map(quantities.map((one) => [one.variable, iterators.get(one) ?? parameters.get(one)!]));
    return [
      ...[`# ${name}, and its number of relations`, String(2 + accesses.length), ''],
      ...['DOMAIN', ...matrixOf(domain, iterators, NONE, parameters), ''],
      ...['SCATTERING', ...matrixOf(scattering, columnsOf(outputs), iterators, parameters), ''],
      ...accesses.flatMap((access) => this.access(access, iterators)),
      ...['# Extensions', '1', '<body>', '# Iterators', String(loops.length), [...iterators.values()].join(' ')],
      ...['# Code', withPlainStrings(this.print(code, names)), '</body>', ''],
    ];
  }

  private access(access: Access, iterators: Columns): string[] {
    const { subscripts, constraints, isExact } = this.elements.get(access)!;
    const array = new Unknown('array');
    const number = equal(BigInt(this.arrays.indexOf(access.base) + 1), array);
    const kind = !access.isWrite ? 'READ' : isExact && !access.isConditional ? 'WRITE' : 'MAY_WRITE';
    const outputs = columnsOf([array, ...subscripts]);
    return [kind, ...matrixOf([number, ...constraints], outputs, iterators, this.parameters), ''];
  }
}

export const writeScops = (nests: readonly Nest[], print: FragmentPrinter): string =>
  nests.flatMap((nest) => new Writer(nest, print).write()).join('\n');
