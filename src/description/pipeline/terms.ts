import moo from 'moo';
import type { Located } from '../../source/file';
import { tokenParser } from '../../source/parse';
import { Fault, note, type Reporter } from '../../source/reporter';
import { formatNumber, quote } from '../../source/wording';
import { LIMITS } from '../limits';
import { partOf } from '../lists';
import { unchain, type Expression, type ExpressionToken, type Term } from './expression';
import { measure } from './measure';
import grammar from './reservation.compiled';

export const NOTHING = 'nothing';
const NO_UNIT: Term = { kind: 'nothing' };

export const WORDS = /[^\s,|+*()]+/g;

const lexer = moo.compile({
  operator: [',', '|', '+', '*', '(', ')'],
  space: { match: /\s+/, lineBreaks: true },
  name: new RegExp(WORDS.source),
});
const parse = tokenParser<Expression, ExpressionToken>(grammar);

const at = (source: Located, { offset, text }: ExpressionToken): Located => partOf(source, offset, text.length);

export function parseExpression(source: Located): Expression {
  const tokens: ExpressionToken[] = [];
  lexer.reset(source.text);
  for (let token, word = 0; (token = lexer.next());) {
    const { type = '', text, offset } = token;
    if (type !== 'space') tokens.push({ type, text, offset, word: type === 'name' ? word++ : word });
  }
  const parsed = parse(tokens);
  if (parsed.ok) return parsed.result;

  const before = parsed.at ? tokens.slice(0, tokens.indexOf(parsed.at)) : tokens;
  const open: ExpressionToken[] = [];
  for (const token of before) {
    if (token.text === '(') open.push(token);
    else if (token.text === ')') open.pop();
  }
  const last = before.at(-1);
  const isComplete = last?.type === 'name' || last?.text === ')';
  const wanted = isComplete ? "',', '|', '+' or '*'" : last?.text === '*' ? 'a count' : "a unit, a reservation or '('";
  if (parsed.at?.text === ')' && open.length === 0)
    throw new Fault(at(source, parsed.at).span, "this ')' closes nothing");
  if (parsed.at) throw new Fault(at(source, parsed.at).span, `expected ${wanted}, but found ${quote(parsed.at.text)}`);
  if (!last) throw new Fault(source.span, `this reservation is empty; write '${NOTHING}' to reserve no unit`);
  if (isComplete) throw new Fault(at(source, open.at(-1)!).span, "this '(' in the reservation is never closed");
  throw new Fault(at(source, last).span, `expected ${wanted} after ${quote(last.text)}`);
}

/** The text of an expression, and its names and counts. */
interface Wording {
  readonly source: Located;
  readonly words: readonly RegExpMatchArray[];
}

const wordAt = ({ source, words }: Wording, word: number): Located =>
  partOf(source, words[word].index!, words[word][0].length);

export interface NamedReservation {
  readonly name: Located;
  readonly source: Located;
}

/** Reads reservation expressions, following named reservations, and notes which names they use. */
export class TermReader {
  readonly used = new Set<string>();
  /** By the text of the expression, since ports repeat the same few many times. */
  private readonly known = new Map<string, Term>();
  /** By the text with its words left out, since most differ only in those and parsing is slow. */
  private readonly shapes = new Map<string, Expression>();
  /** One term for each unit, so that what is worked out for it is shared. */
  private readonly unitTerms: Term[] = [];
  private readonly faulty = new Set<Located>();
  private readonly open: NamedReservation[] = [];

  constructor(
    private readonly units: ReadonlyMap<string, number>,
    private readonly named: ReadonlyMap<string, NamedReservation>,
    private readonly reporter: Reporter,
  ) {}

  /** Gives nothing if the expression, or one that it names, is faulty. */
  read(source: Located, depth = 0): Term | undefined {
    if (this.faulty.has(source)) return undefined;
    const term = this.known.get(source.text) ?? this.reporter.attempt(() => this.readNew(source, depth));
    if (term) this.known.set(source.text, term);
    else {
      this.faulty.add(source);
      for (const name of source.text.split(/[\s,|+*()]+/)) this.used.add(name);
    }
    return term;
  }

  readNamed(reservation: NamedReservation, depth = 0): Term | undefined {
    this.open.push(reservation);
    const term = this.read(reservation.source, depth);
    this.open.pop();
    return term;
  }

  private readNew(source: Located, depth: number): Term | undefined {
    const shape = source.text.replace(WORDS, 'w').replace(/\s+/g, '');
    if (!this.shapes.has(shape)) this.shapes.set(shape, parseExpression(source));
    const term = this.resolve(this.shapes.get(shape)!, { source, words: [...source.text.matchAll(WORDS)] }, depth);
    if (!term) return undefined;
    const { cycles, alternatives, uses, height } = measure(term);
    const check = (amount: number, limit: number, what: string): void => {
      if (amount > limit)
        throw new Fault(source.span, `this reservation passes the limit of ${formatNumber(limit)} ${what}`);
    };
    check(height, LIMITS.nesting, 'levels of nesting');
    check(cycles, LIMITS.cycles, 'cycles');
    check(alternatives, LIMITS.alternatives, 'alternatives');
    check(alternatives * uses, LIMITS.unitUses, 'uses of units over all its alternatives');
    return term;
  }

  private resolve(expression: Expression, wording: Wording, depth: number): Term | undefined {
    if (depth > LIMITS.nesting)
      throw new Fault(wording.source.span, `this reservation passes the limit of ${LIMITS.nesting} levels of nesting`);
    if (expression.kind === 'name') return this.lookUp(wordAt(wording, expression.word), depth);
    if (expression.kind === 'repeat') {
      const count = wordAt(wording, expression.word);
      const times = /^\d+$/.test(count.text) ? Number(count.text) : 0;
      if (times < 2)
        throw new Fault(count.span, `what follows '*' is a repeat count from 2 up, not ${quote(count.text)}`);
      if (times > LIMITS.cycles)
        throw new Fault(
          count.span,
          `repeat count ${quote(count.text)} passes the limit of ${formatNumber(LIMITS.cycles)}`,
        );
      const operand = this.resolve(expression.operand, wording, depth + 1);
      return operand && { kind: 'repeat', operand, times };
    }
    const operands = unchain(expression.operands).map((operand) => this.resolve(operand, wording, depth + 1));
    return operands.every((operand) => operand !== undefined) ? { kind: expression.kind, operands } : undefined;
  }

  private lookUp(name: Located, depth: number): Term | undefined {
    const { text } = name;
    if (text === NOTHING) return NO_UNIT;
    this.used.add(text);
    const unit = this.units.get(text);
    if (unit !== undefined) return (this.unitTerms[unit] ??= { kind: 'unit', unit });

    const reservation = this.named.get(text);
    if (!reservation) {
      const names = (): string[] => [...this.units.keys(), ...this.named.keys(), NOTHING];
      this.reporter.unknown(name.span, `unknown unit or reservation ${quote(text)}`, text, names);
    } else if (this.open.includes(reservation)) {
      const through = this.open.slice(this.open.indexOf(reservation), -1).map((step, index, steps) => {
        const next = steps[index + 1] ?? this.open.at(-1);
        return note(step.name.span, `${quote(step.name.text)} uses ${quote(next.name.text)}`);
      });
      this.reporter.error(name.span, `reservation ${quote(text)} is defined in terms of itself`, ...through);
    } else return this.readNamed(reservation, depth + 1);
    return undefined;
  }
}
