// Which locals may be read after each loop: a backward walk of the tree, repeated while a jump learns more.
import type { Label, Statement, Variable } from '../../c/tree';
import { partsOf, type Node } from '../../c/walk';
import { nodesOf, readIn, registerOf, usesOldValue } from './variables';

type Live = ReadonlySet<Variable>;

interface Exits {
  readonly onBreak: Live;
  readonly onContinue: Live;
}

const NONE: Live = new Set();

function union(a: Live, b: Live): Live {
  const [smaller, larger] = a.size < b.size ? [a, b] : [b, a];
  for (const variable of smaller) if (!larger.has(variable)) return new Set([...larger, ...smaller]);
  return larger;
}

const without = (live: Live, variable: Variable | undefined): Live =>
  variable && live.has(variable) ? new Set([...live].filter((other) => other !== variable)) : live;

class Liveness {
  readonly afterLoops = new Map<Statement, Live>();
  hasGrown = false;
  /** What is live at each label, and at the head of each loop. */
  private readonly atTargets = new Map<Label | Statement, Live>();
  private atAnyLabel = NONE;

  before(node: Node | undefined, after: Live, exits: Exits): Live {
    if (!node) return after;
    const inOrder = (parts: readonly Node[], live: Live): Live =>
      parts.reduceRight((later, part) => this.before(part, later, exits), live);
    switch (node.kind) {
      case 'variable':
        return union(after, readIn(node));
      case 'assign':
        if (node.yieldsOld || usesOldValue(node.value) || !registerOf(node.place)) break;
        return this.before(node.value, without(after, registerOf(node.place)), exits);
      case 'declare':
        return inOrder(partsOf(node), node.stores ? without(after, node.variable) : after);
      case 'if':
      case 'choice':
        return inOrder([node.test], union(this.before(node.yes, after, exits), this.before(node.no, after, exits)));
      case 'logical':
        return inOrder([node.left], union(after, this.before(node.right, after, exits)));
      case 'loop': {
        this.afterLoops.set(node, after);
        const test = this.before(node.test, union(after, this.at(node)), exits);
        const onContinue = this.before(node.step, test, exits);
        const body = this.learn(node, this.before(node.body, onContinue, { onBreak: after, onContinue }));
        return node.testsFirst ? this.before(node.test, union(after, body), exits) : body;
      }
      case 'switch': {
        this.before(node.body, after, { ...exits, onBreak: after });
        const targets = [...node.cases.map(({ label }) => label), ...(node.defaultLabel ? [node.defaultLabel] : [])];
        return inOrder([node.index], targets.map((label) => this.at(label)).reduce(union, after));
      }
      case 'label':
        this.atAnyLabel = union(this.atAnyLabel, after);
        return this.learn(node.label, after);
      case 'goto':
        return this.at(node.label);
      case 'computed goto':
      case 'asm':
        return inOrder(
          partsOf(node),
          node.kind === 'asm' && !node.labels.length ? after : union(after, this.atAnyLabel),
        );
      case 'break':
        return exits.onBreak;
      case 'continue':
        return exits.onContinue;
      case 'return':
        return this.before(node.value, NONE, exits);
    }
    return inOrder(partsOf(node), after);
  }

  private at(target: Label | Statement): Live {
    return this.atTargets.get(target) ?? NONE;
  }

  private learn(target: Label | Statement, live: Live): Live {
    const known = this.at(target);
    const grown = union(known, live);
    if (grown.size > known.size) this.hasGrown = true;
    this.atTargets.set(target, grown);
    return grown;
  }
}

/** Past this many walks, every local that the code reads counts as live. */
const MAX_WALKS = 12;

function solve(code: Statement, liveAtEnd: Live): { atStart: Live; afterLoops: Map<Statement, Live> } {
  const liveness = new Liveness();
  for (let walks = 0; walks < MAX_WALKS; walks++) {
    liveness.hasGrown = false;
    const atStart = liveness.before(code, liveAtEnd, { onBreak: NONE, onContinue: NONE });
    if (!liveness.hasGrown) return { atStart, afterLoops: liveness.afterLoops };
  }
  const all = union(liveAtEnd, readIn(code));
  const loops = [...nodesOf(code)].filter((node) => node.kind === 'loop');
  return { atStart: all, afterLoops: new Map(loops.map((loop) => [loop, all])) };
}

export const livenessAfterLoops = (code: Statement, liveAtEnd: Live): Map<Statement, Live> =>
  solve(code, liveAtEnd).afterLoops;

export const liveBefore = (code: Statement, liveAtEnd: Live): Live => solve(code, liveAtEnd).atStart;
