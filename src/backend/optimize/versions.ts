// Static single assignment as a view: the insns keep their pseudos, and a walk of the dominator tree numbers the values
// that they hold. Joins are placed by dominance frontiers, as by Cytron and others.
import { operandOf } from '../../rtl/query';
import type { Rtl } from '../../runtime/rtl';
import { forEachRegister, forEachWrite } from '../ir/effects';
import type { RtlFunction } from '../ir/function';
import type { Block, Insn } from '../ir/insn';
import { isHardRegister, isPseudo, isRegister } from '../ir/values';
import { Lists, NONE, type FlowGraph } from './graph';
import { HAS_EFFECT, READS_HARD_REGISTER, READS_MEMORY, plainSetOf, pseudoIndex, traitsOf } from './traits';

/** The version of a variable about which nothing can be said. */
export const UNKNOWN = 0;

/** Placing joins can take quadratic time, so it stops after this much work. The variables left are not followed. */
const workLimit = ({ blocks }: FlowGraph): number => 300_000 + 16 * blocks.length;

export function mayChangeMemory(insn: Insn, { hasDynamicStack }: RtlFunction): boolean {
  if (insn.kind === 'call' || insn.kind === 'asm') return true;
  const set = plainSetOf(insn);
  if (!set) return insn.kind === 'plain' || (traitsOf(insn.pattern) & HAS_EFFECT) !== 0;
  // The stack pointer gives memory back.
  if (hasDynamicStack && isHardRegister(operandOf(set, 0))) return true;
  return !isRegister(operandOf(set, 0)) || (traitsOf(operandOf(set, 1)) & HAS_EFFECT) !== 0;
}

/**
 * The variables are the pseudos by index, memory, and one that each call sets. Versions rise along every path of the
 * tree, so a variable has changed since some version was made exactly if its own is not lower.
 */
export class Versions {
  readonly memory: number;
  readonly calls: number;
  readonly setCounts: Int32Array;
  /** By block: the variables that get a new version there, because different ones may arrive. */
  readonly joins: Lists;
  readonly isUnfollowed: Uint8Array;
  readonly current: Int32Array;
  /** The latest version. */
  latest = UNKNOWN;
  /** Pairs of a variable and the version to go back to. */
  private readonly undo: number[] = [];
  private readonly defineRegister = (reg: Rtl): void => void (isPseudo(reg) && this.define(pseudoIndex(reg)));

  constructor(
    private readonly func: RtlFunction,
    readonly graph: FlowGraph,
  ) {
    this.memory = func.pseudos.length;
    this.calls = this.memory + 1;
    this.setCounts = new Int32Array(this.calls + 1);
    this.current = new Int32Array(this.calls + 1);
    this.isUnfollowed = new Uint8Array(this.calls + 1);
    this.joins = new Lists(graph.blocks.length);
    this.placeJoins(this.findSetters());
  }

  /** `visit` must call `pass` on each insn of the block in turn. */
  walk(visit: (block: Block) => void): void {
    const { graph, undo, current } = this;
    const define = (variable: number): void => this.define(variable);
    const undoLengths = new Int32Array(graph.blocks.length);
    define(this.memory);
    define(this.calls);
    for (const index of graph.treeOrder) {
      for (const length = index === 0 ? Infinity : undoLengths[graph.dominator[index]]; undo.length > length;) {
        const version = undo.pop()!;
        current[undo.pop()!] = version;
      }
      this.joins.forEach(index, define);
      visit(graph.blocks[index]);
      undoLengths[index] = undo.length;
    }
  }

  pass(insn: Insn): void {
    if (mayChangeMemory(insn, this.func)) this.define(this.memory);
    if (insn.kind === 'call') this.define(this.calls);
    forEachWrite(insn, this.defineRegister);
  }

  of(pseudo: Rtl): number {
    return this.current[pseudoIndex(pseudo)];
  }

  isSetOnce(pseudo: Rtl): boolean {
    return this.setCounts[pseudoIndex(pseudo)] === 1;
  }

  isOlder(variable: number, version: number): boolean {
    return this.current[variable] !== UNKNOWN && this.current[variable] < version;
  }

  /** Whether an expression still has the value that it had when a version was made. */
  isUnchanged(value: Rtl, version: number): boolean {
    const traits = traitsOf(value);
    if (traits & (HAS_EFFECT | READS_HARD_REGISTER)) return false;
    let isSame = !(traits & READS_MEMORY) || this.isOlder(this.memory, version);
    forEachRegister(value, (reg) => (isSame &&= !isPseudo(reg) || this.isOlder(pseudoIndex(reg), version)));
    return isSame;
  }

  private define(variable: number): void {
    if (this.isUnfollowed[variable]) return;
    this.undo.push(variable, this.current[variable]);
    this.current[variable] = ++this.latest;
  }

  /** By variable: the blocks that set it. */
  private findSetters(): Lists {
    const setters = new Lists(this.current.length);
    let block = 0;
    const note = (variable: number): void => {
      this.setCounts[variable]++;
      if (setters.latest(variable) !== block) setters.add(variable, block);
    };
    const noteRegister = (reg: Rtl): void => void (isPseudo(reg) && note(pseudoIndex(reg)));
    note(this.memory);
    note(this.calls);
    for (block of this.graph.order) {
      for (const insn of this.graph.blocks[block].insns) {
        if (mayChangeMemory(insn, this.func)) note(this.memory);
        if (insn.kind === 'call') note(this.calls);
        forEachWrite(insn, noteRegister);
      }
    }
    return setters;
  }

  /** A pseudo with one set needs none: it is unknown wherever that set does not dominate. */
  private placeJoins(setters: Lists): void {
    const { graph, joins } = this;
    const frontiers = findFrontiers(graph);
    let work = frontiers ? workLimit(graph) : 0;
    const waiting: number[] = [];
    const wait = (block: number): void => void waiting.push(block);
    const countEdge = (): void => void work--;
    let variable = this.calls;
    const join = (block: number): void => {
      work--;
      if (joins.latest(block) === variable) return;
      joins.add(block, variable);
      graph.predecessors.forEach(block, countEdge);
      waiting.push(block);
    };
    for (; variable >= 0; variable--) {
      if (this.setCounts[variable] <= 1) continue;
      if (work <= 0) this.isUnfollowed[variable] = 1;
      else setters.forEach(variable, wait);
      while (waiting.length > 0) frontiers!.forEach(waiting.pop()!, join);
    }
  }
}

/** Absent if they are too large. */
function findFrontiers(graph: FlowGraph): Lists | undefined {
  const { predecessors, dominator } = graph;
  const frontiers = new Lists(graph.blocks.length);
  let work = workLimit(graph);
  let join = NONE;
  const climb = (from: number): void => {
    for (let at = from; at !== dominator[join] && frontiers.latest(at) !== join; at = dominator[at], work--)
      frontiers.add(at, join);
  };
  for (join of graph.order) {
    if (predecessors.hasSeveral(join)) predecessors.forEach(join, climb);
    if (work <= 0) return undefined;
  }
  return frontiers;
}
