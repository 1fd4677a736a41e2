// What `loops --json` prints. docs/loops.md describes each field.
import type { FunctionDefinition, Unit } from '../../c/tree';
import { partsOf, type Node } from '../../c/walk';
import type { Span } from '../../source/file';
import type { Remark } from '../context';

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface LoopRemark {
  readonly pass: Remark['pass'];
  readonly done: boolean;
  readonly text: string;
  readonly at: Position | null;
}

export interface LoopEntry extends Position {
  readonly function: string;
  /** How many loops are around it. */
  readonly depth: number;
  readonly transformed: boolean;
  readonly threaded: boolean;
  readonly vectorized: boolean;
  readonly remarks: readonly LoopRemark[];
}

export interface LoopReport {
  readonly version: 1;
  /** Each loop of the source once, in the order of the text. */
  readonly loops: readonly LoopEntry[];
}

const positionOf = ({ file, start }: Span): Position => ({ file: file.path, ...file.position(start) });

/** `unit` is the program before the optimizers. */
export function reportLoops(unit: Unit, remarks: readonly Remark[]): LoopReport {
  const remarksOf = new Map<Span, Map<string, LoopRemark>>();
  for (const { pass, loop, isDone, text, at } of remarks) {
    const known = remarksOf.get(loop) ?? new Map<string, LoopRemark>();
    known.set(`${pass} ${text}`, { pass, done: isDone, text, at: at ? positionOf(at) : null });
    remarksOf.set(loop, known);
  }

  const loops = new Map<Span, LoopEntry>();
  function visit(node: Node, definition: FunctionDefinition, depth: number): void {
    if (node.kind === 'loop') {
      const own = [...(remarksOf.get(node.span)?.values() ?? [])];
      const did = (pass: Remark['pass']): boolean => own.some((remark) => remark.pass === pass && remark.done);
      loops.set(node.span, {
        ...positionOf(node.span),
        function: definition.symbol.name,
        depth,
        transformed: did('transform'),
        threaded: did('threads'),
        vectorized: did('vectorize'),
        remarks: own,
      });
    }
    for (const part of partsOf(node)) visit(part, definition, depth + Number(node.kind === 'loop'));
  }
  for (const definition of unit.functions) visit(definition.body, definition, 0);
  return { version: 1, loops: [...loops.values()] };
}
