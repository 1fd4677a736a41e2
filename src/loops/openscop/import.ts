// A scop's scatterings as a schedule of the nest. Only the nest's own model says what the statements do.
import { Fault, note } from '../../source/reporter';
import { count, quote } from '../../source/wording';
import type { LoopContext } from '../context';
import { Affine, Unknown } from '../integer/affine';
import { implies, isEmpty } from '../integer/omega';
import { describeConstraint, type Constraint, type Polyhedron } from '../integer/polyhedron';
import type { Nest, NestStatement } from '../model/nest';
import { forbidding, refusalFor } from '../transform/legality';
import { carryOut, type Rewritten } from '../transform/plan';
import { iteratorsOf, sourceTimes, timeAt, type Piece, type Schedule } from '../transform/schedule';
import { areDisjoint, caseOf, isCovered, type Case } from './functions';
import { iteratorNames, parametersOf } from './names';
import type { Matrix, Scop, ScopStatement } from './scop';

/** For each column of parameters, the nest's, or else its name. */
type Parameters = readonly (Unknown | string)[];

const fresh = (length: number, name: string): Unknown[] => Array.from({ length }, () => new Unknown(name));

function parametersFor({ parameters, parameterCount, context }: Scop, nest: Nest): Parameters {
  const own = parametersOf(nest);
  if (parameters) return parameters.map(({ text }) => own.get(text) ?? text);
  if (parameterCount === 0 || parameterCount === own.size) return [...own.values()].slice(0, parameterCount);
  throw new Fault(
    context.span,
    `the nest has ${count(own.size, 'parameter')}, not ${parameterCount}; give their names`,
  );
}

function constraintsOf({ rows }: Matrix, unknowns: readonly Unknown[], parameters: Parameters): Constraint[] {
  return rows.map(({ numbers, span }) => {
    const terms = [...unknowns, ...parameters].flatMap((column, at): [Unknown, bigint][] => {
      if (numbers[at + 1] === 0n) return [];
      if (typeof column === 'string') throw new Fault(span, `the nest has no parameter ${quote(column)}`);
      return [[column, numbers[at + 1]]];
    });
    return { affine: Affine.sum(terms, numbers.at(-1)), isEquality: numbers[0] === 0n };
  });
}

/** A tool that tiles may add iterators to a domain, and then the names tell which are the statement's. */
function dimensionsOf({ domain, iterators }: ScopStatement, statement: NestStatement, nest: Nest): Unknown[] {
  const own = iteratorsOf(statement);
  const names = iteratorNames(nest, own);
  const [{ outputs, span }] = domain.parts;
  if (iterators && names.every((name) => iterators.some(({ text }) => text === name)))
    return iterators.map(({ text }) => own[names.indexOf(text)] ?? new Unknown(text));
  if (outputs === own.length) return own;
  const message = `this domain has ${count(outputs, 'iterator')}, but ${statement.name} has ${names.map(quote).join(', ')}`;
  throw new Fault(span, message, note(statement.span, `${statement.name} is here`));
}

function casesOf(given: ScopStatement, statement: NestStatement, nest: Nest, scop: Scop): Case[] {
  const { name } = statement;
  const here = note(statement.span, `${name} is here`);
  const parameters = parametersFor(scop, nest);
  const dimensions = dimensionsOf(given, statement, nest);
  const added = dimensions.filter((unknown) => !iteratorsOf(statement).includes(unknown));
  const points = [...nest.facts, ...statement.domain];
  const contexts = scop.context.parts.map((part) => constraintsOf(part, fresh(part.locals, 'local'), parameters));

  const cases = given.domain.parts.flatMap((domain) =>
    given.scattering.parts.flatMap((scattering): Case[] => {
      // Unknowns of its own keep each case apart from the others.
      const columns = dimensions.map((unknown) => (added.includes(unknown) ? new Unknown(unknown.name) : unknown));
      const [times, inDomain, inScattering] = [scattering.outputs, domain.locals, scattering.locals].map((length) =>
        fresh(length, 'time'),
      );
      const within = constraintsOf(domain, [...columns, ...inDomain], parameters);
      const holds = (bound: Constraint): boolean =>
        contexts.every((context) => implies([...nest.facts, ...context, ...within], bound));
      const broken = statement.domain.find((bound) => !holds(bound));
      if (broken)
        throw new Fault(domain.span, `this is not the domain of ${name}, where ${describeConstraint(broken)}`, here);
      const mapped = constraintsOf(scattering, [...times, ...columns, ...inScattering], parameters);
      const constraints: Polyhedron = [...within, ...mapped];
      if (isEmpty([...points, ...constraints])) return [];
      const unknowns = [...times, ...inDomain, ...inScattering, ...columns.filter((one) => !dimensions.includes(one))];
      const solved = caseOf(
        times.map((time) => Affine.of(time)),
        unknowns,
        constraints,
      );
      if (solved) return [solved];
      const rule = 'each output and local must be a sum of the iterators, or the floor of a quotient';
      throw new Fault(scattering.span, `this does not fix one time for each execution of ${name}: ${rule}`, here);
    }),
  );
  if (!areDisjoint(points, cases))
    throw new Fault(given.scattering.span, `the parts of a union overlap, so ${name} would run twice`, here);
  if (!isCovered(points, cases))
    throw new Fault(given.domain.span, `this domain and its scattering leave out some executions of ${name}`, here);
  return cases;
}

/** Executions with one time keep the order of the source. Throws a `Fault`. */
function scheduleFrom(scop: Scop, nest: Nest): Schedule {
  const { statements, root } = nest;
  if (scop.statements.length !== statements.length) {
    const message = `this has ${count(scop.statements.length, 'statement')}, but the nest has ${statements.length}`;
    throw new Fault(scop.span, message, note(root.span, 'the nest is here'));
  }
  const length = Math.max(...scop.statements.map(({ scattering }) => scattering.parts[0].outputs));
  return statements.flatMap((statement, at) =>
    casesOf(scop.statements[at], statement, nest, scop).map((one): Piece => ({
      statement,
      times: [...Array.from({ length }, (_, level) => timeAt(one, level)), ...sourceTimes(statement)],
      locals: one.floors.map(({ unknown }) => unknown),
      constraints: one.conditions,
    })),
  );
}

/** Throws a `Fault` or an `Obstacle`. */
export function asScattered(nest: Nest, scop: Scop, context: LoopContext): Rewritten {
  const schedule = scheduleFrom(scop, nest);
  const breach = forbidding(nest, schedule, context.settings);
  if (!breach)
    return carryOut(nest, { schedule, means: [] }, [`applied the scatterings of ${scop.span.file.path}`], context);
  throw refusalFor(
    scop.statements[nest.statements.indexOf(breach.sink.statement)].scattering.span,
    'scattering',
    breach,
  );
}
