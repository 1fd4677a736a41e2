// Which locals may be read after each loop: a backward walk of the tree, repeated while a jump learns more.
import type { Label, Statement, Variable } from '../../c/tree';
import { partsOf, type Node } from '../../c/walk';
import { assignedIn, nodesOf, readIn, registerOf, usesOldValue } from './variables';

type Variables = ReadonlySet<Variable>;
/** A bit for each local, so that a step copies no long set. */
type Live = bigint;

interface Exits {
  readonly onBreak: Live;
  readonly onContinue: Live;
}

const NONE: Live = 0n;

class Liveness {
  readonly afterLoops = new Map<Statement, Live>();
  hasGrown = false;
  /** What is live at each label, and at the head of each loop. */
  private readonly atTargets = new Map<Label | Statement, Live>();
  private atAnyLabel = NONE;
  private readonly bits = new Map<Variable, Live>();

  of(variables: Variables): Live {
    let live = NONE;
    for (const variable of variables) live |= this.bitOf(variable);
    return live;
  }

  among(variables: Variables, live: Live): Variables {
    return new Set([...variables].filter((variable) => live & this.bitOf(variable)));
  }

  before(node: Node | undefined, after: Live, exits: Exits): Live {
    if (!node) return after;
    const inOrder = (parts: readonly Node[], live: Live): Live =>
      parts.reduceRight((later, part) => this.before(part, later, exits), live);
    switch (node.kind) {
      case 'variable':
        return after | this.bitOf(registerOf(node));
      case 'assign':
        if (node.yieldsOld || usesOldValue(node.value) || !registerOf(node.place)) break;
        return this.before(node.value, after & ~this.bitOf(registerOf(node.place)), exits);
      case 'declare':
        return inOrder(partsOf(node), node.stores ? after & ~this.bitOf(node.variable) : after);
      case 'if':
      case 'choice':
        return inOrder([node.test], this.before(node.yes, after, exits) | this.before(node.no, after, exits));
      case 'logical':
        return inOrder([node.left], after | this.before(node.right, after, exits));
      case 'loop': {
        this.afterLoops.set(node, after);
        const test = this.before(node.test, after | this.at(node), exits);
        const onContinue = this.before(node.step, test, exits);
        const body = this.learn(node, this.before(node.body, onContinue, { onBreak: after, onContinue }));
        return node.testsFirst ? this.before(node.test, after | body, exits) : body;
      }
      case 'switch': {
        this.before(node.body, after, { ...exits, onBreak: after });
        const targets = [...node.cases.map(({ label }) => label), ...(node.defaultLabel ? [node.defaultLabel] : [])];
        return inOrder(
          [node.index],
          targets.reduce((live, label) => live | this.at(label), after),
        );
      }
      case 'label':
        this.atAnyLabel |= after;
        return this.learn(node.label, after);
      case 'goto':
        return this.at(node.label);
      case 'computed goto':
      case 'asm':
        return inOrder(partsOf(node), node.kind === 'asm' && !node.labels.length ? after : after | this.atAnyLabel);
      case 'break':
        return exits.onBreak;
      case 'continue':
        return exits.onContinue;
      case 'return':
        return this.before(node.value, NONE, exits);
    }
    return inOrder(partsOf(node), after);
  }

  private bitOf(variable: Variable | undefined): Live {
    if (!variable) return NONE;
    if (!this.bits.has(variable)) this.bits.set(variable, 1n << BigInt(this.bits.size));
    return this.bits.get(variable)!;
  }

  private at(target: Label | Statement): Live {
    return this.atTargets.get(target) ?? NONE;
  }

  private learn(target: Label | Statement, live: Live): Live {
    const known = this.at(target);
    const grown = known | live;
    if (grown !== known) this.hasGrown = true;
    this.atTargets.set(target, grown);
    return grown;
  }
}

/** Past this many walks, every local that the code reads counts as live. */
const MAX_WALKS = 12;

function solve(code: Statement, liveAtEnd: Variables): { atStart: Live; liveness: Liveness } {
  const liveness = new Liveness();
  const atEnd = liveness.of(liveAtEnd);
  for (let walks = 0; walks < MAX_WALKS; walks++) {
    liveness.hasGrown = false;
    const atStart = liveness.before(code, atEnd, { onBreak: NONE, onContinue: NONE });
    if (!liveness.hasGrown) return { atStart, liveness };
  }
  const all = atEnd | liveness.of(readIn(code));
  for (const node of nodesOf(code)) if (node.kind === 'loop') liveness.afterLoops.set(node, all);
  return { atStart: all, liveness };
}

/** For each loop, among the locals that it assigns. */
export function livenessAfterLoops(code: Statement, liveAtEnd: Variables): Map<Statement, Variables> {
  const { liveness } = solve(code, liveAtEnd);
  return new Map(Array.from(liveness.afterLoops, ([loop, live]) => [loop, liveness.among(assignedIn(loop), live)]));
}

/** Among the locals that the code assigns. */
export function liveBefore(code: Statement, liveAtEnd: Variables): Variables {
  const { atStart, liveness } = solve(code, liveAtEnd);
  return liveness.among(assignedIn(code), atStart);
}
