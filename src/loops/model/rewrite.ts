// The code of a nest's statements, with counters replaced by their values, and the accesses that it makes.
import { after, block, evaluate, isPlace } from '../../c/meaning/nodes';
import type { Expression, Place, Statement, Variable } from '../../c/tree';
import { sizeOf } from '../../c/types';
import { mapParts, type Node } from '../../c/walk';
import { nodesOf, registerOf, usesOldValue } from '../flow/variables';
import { Affine } from '../integer/affine';
import type { Polyhedron } from '../integer/polyhedron';
import type { Draft } from './draft';
import type { Access, Base } from './nest';
import { isLinear } from './quantity';
import { keepWithinRows, type SeenRows } from './rows';
import { spellingOf } from './spelling';
import { hasIterator, intersection, truthOf } from './truth';
import { asSubscript, isComputable, plain, somewhereIn, type Value } from './values';

interface Context {
  readonly domains: readonly Polyhedron[];
  readonly isConditional: boolean;
}

type FoundAccess = Omit<Access, 'statement'>;

export class Rewriter {
  readonly affines = new Map<Expression, Affine>();
  private readonly scalars = new Map<Variable, Base>();
  private readonly rows: SeenRows = new Map();
  private accesses: FoundAccess[] = [];
  private order = 0;

  constructor(
    private readonly draft: Draft,
    private readonly assigned: ReadonlySet<Variable>,
  ) {}

  isReplaced(variable: Variable | undefined): variable is Variable {
    if (!variable || !this.assigned.has(variable)) return false;
    return this.draft.evaluator.invariants.covers(variable.type) && !this.draft.concessions.kept.has(variable);
  }

  hasEffects(code: Node): boolean {
    return nodesOf(code).some(
      (node) => node.kind === 'loop' || (node.kind === 'assign' && !this.isReplaced(registerOf(node.place))),
    );
  }

  /** Of a statement that the evaluator has just run. */
  rewrite(statement: Statement, domain: Polyhedron): { code: Statement; accesses: FoundAccess[] } {
    this.accesses = [];
    return { code: this.statement(statement, { domains: [domain], isConditional: false }), accesses: this.accesses };
  }

  private statement(node: Statement, context: Context): Statement {
    const { span } = node;
    if (node.kind === 'expression') {
      const effects = this.effectsOf(node.expression, context);
      return effects.length === 1 ? effects[0] : block(effects, span);
    }
    if (node.kind === 'if') {
      const test = this.expression(node.test, context);
      const [yes, no] = this.armsOf(node.test, context);
      return { ...node, test, yes: this.statement(node.yes, yes), no: node.no && this.statement(node.no, no) };
    }
    return this.parts(node, node.kind === 'loop' ? { ...context, isConditional: true } : context);
  }

  private parts<T extends Node>(node: T, context: Context): T {
    return mapParts(node, (part) => ('type' in part ? this.expression(part, context) : this.statement(part, context)));
  }

  private effectsOf(node: Expression, context: Context): Statement[] {
    if (!this.hasEffects(node)) return [];
    if (node.kind === 'assign' && this.isReplaced(registerOf(node.place))) {
      if (usesOldValue(node.value)) this.draft.concessions.kept.add(registerOf(node.place)!);
      return this.effectsOf(node.value, context);
    }
    return [evaluate(this.expression(node, context))];
  }

  private armsOf(test: Expression, { domains }: Context): [Context, Context] {
    const { draft } = this;
    const { yes, no } = truthOf(test, draft.evaluator, (difference) => {
      const isUseful =
        hasIterator(difference) && isLinear(difference.affine) && !draft.parameters.wouldHoist(difference);
      if (!isUseful || !domains.every((domain) => draft.proves(difference.needs, domain))) return false;
      draft.use(difference);
      return true;
    });
    const within = (pieces: readonly Polyhedron[]): Context => ({
      domains: intersection(domains, pieces),
      isConditional: true,
    });
    return [within(yes), within(no)];
  }

  private expression(node: Expression, context: Context): Expression {
    const variable = registerOf(node.kind === 'assign' ? node.place : node);
    if (this.isReplaced(variable)) return this.replacement(node, variable, context);
    if (isPlace(node)) {
      const { place, address } = this.place(node, context);
      this.note(node, place, address, false, context);
      return place;
    }
    switch (node.kind) {
      case 'address':
        return { ...node, place: this.path(node.place, context, false) as Place };
      case 'assign': {
        const { place, address } = this.place(node.place, context);
        const value = this.expression(node.value, context);
        if (node.yieldsOld || usesOldValue(node.value)) this.note(node.place, place, address, false, context);
        this.note(node.place, place, address, true, context);
        return { ...node, place, value };
      }
      case 'logical': {
        const left = this.expression(node.left, context);
        const right = this.expression(node.right, this.armsOf(node.left, context)[node.operator === '&&' ? 0 : 1]);
        return { ...node, left, right };
      }
      case 'choice': {
        const test = this.expression(node.test, context);
        const [yes, no] = this.armsOf(node.test, context);
        return { ...node, test, yes: this.expression(node.yes, yes), no: this.expression(node.no, no) };
      }
      default:
        return this.parts(node, context);
    }
  }

  /** For reading or assigning a replaced variable. */
  private replacement(node: Expression, variable: Variable, context: Context): Expression {
    const value = this.draft.evaluator.values.get(node);
    const code = value && !this.draft.parameters.wouldHoist(value) && this.codeOf(value, node, context);
    if (!code) this.draft.concessions.kept.add(variable);
    return code ? after(this.effectsOf(node, context), code) : node;
  }

  private codeOf(value: Value, { type }: Expression, { domains }: Context): Expression | undefined {
    const { draft } = this;
    if (!isComputable(value) || !domains.every((domain) => draft.ensure(value.needs, domain))) return undefined;
    draft.use(value);
    const code = draft.parameters.codeOf(value, type);
    if (!value.base) this.affines.set(code, value.affine);
    return code;
  }

  private place(source: Place, context: Context): { place: Place; address: Value | undefined } {
    const { draft } = this;
    const variable = registerOf(source);
    if (variable) {
      if (!this.scalars.has(variable)) this.scalars.set(variable, { kind: 'scalar', name: variable.name, variable });
      const address = this.assigned.has(variable) ? plain(Affine.ZERO, this.scalars.get(variable)) : undefined;
      return { place: source, address };
    }
    let address = draft.evaluator.addresses.get(source);
    const { needs = [] } = address ?? {};
    const isValid = context.domains.every((domain) => draft.ensure(needs, domain));
    if (address && !isValid) address = somewhereIn(address.base!);
    if (address) draft.use(address);
    if (isValid && !context.isConditional) keepWithinRows(source, context.domains[0], draft, this.rows);
    return { place: this.path(source, context, isValid) as Place, address };
  }

  /** The way to an object. Its subscripts become plain sums if the model relies on them. */
  private path(node: Expression, context: Context, isModelled: boolean): Expression {
    const follow = (part: Node): Expression => this.path(part as Expression, context, isModelled);
    const operand = (part: Node): Expression => this.operand(part as Expression, context, isModelled);
    if (node.kind === 'variable') return node;
    if (node.kind === 'member') return mapParts(node, follow);
    return node.kind === 'dereference' ? mapParts(node, operand) : this.expression(node, context);
  }

  private operand(node: Expression, context: Context, isModelled: boolean): Expression {
    if (node.kind === 'address') return mapParts(node, (part) => this.path(part as Expression, context, isModelled));
    const isStep = node.kind === 'offset' || (node.kind === 'convert' && node.operand.type.kind === 'pointer');
    // The size of a variable-length row stays as its type spells it, so that printed C can use a subscript.
    const isRowSize = (part: Node): boolean => node.kind === 'offset' && part === node.scale && this.isFixed(part);
    if (isStep && node.type.kind === 'pointer')
      return mapParts(node, (part) => (isRowSize(part) ? part : this.operand(part as Expression, context, isModelled)));
    const variable = registerOf(node);
    const stays = !isModelled || (variable && !this.assigned.has(variable)) || this.hasEffects(node);
    const value = stays ? undefined : this.draft.evaluator.values.get(node);
    return (value && this.codeOf(asSubscript(value), node, context)) ?? this.expression(node, context);
  }

  /** Whether it is arithmetic on constants and on locals that the nest does not assign. */
  private isFixed(code: Node): boolean {
    return nodesOf(code).every((node) => {
      const variable = registerOf(node);
      return variable ? !this.assigned.has(variable) : ['integer', 'convert', 'arithmetic'].includes(node.kind);
    });
  }

  private note(source: Place, place: Place, address: Value | undefined, isWrite: boolean, context: Context): void {
    if (!address) return;
    const [base, offset, size] = [address.base!, address.affine, sizeOf(place.type)];
    const text = base.kind === 'scalar' ? base.name || 'a temporary' : spellingOf(source);
    this.accesses.push({ place, text, isWrite, base, offset, size, ...context, order: this.order++ });
  }
}
