// What a dump says about a memory access: `[ALIAS-SET EXPRESSION+OFFSET Ssize Aalignment]`.
import type { Rtl } from '../../runtime/rtl';

export interface MemoryObject {
  /** 0 may alias anything. */
  readonly aliasSet: number;
  /** The C that is accessed; empty if the compiler has none. */
  readonly expression: string;
  /** The variable that it is part of, where it is not reached through a pointer. */
  readonly variable: string | undefined;
  /** The member of a structure that it is. */
  readonly member: string | undefined;
  /** For `p_1->a.b`, the pointer's name and then the members. Otherwise empty. */
  readonly path: readonly string[];
  /** Reached through a pointer that the function was given, which cannot point into its own frame. */
  readonly isThroughArgument: boolean;
  readonly isSpill: boolean;
}

const ATTRIBUTES = /^(\d+) (.*?)(?:\+-?\d+)?(?: S\S+(?: \d+\])?)? A\d+(?: AS\d+)?$/s;
const ARGUMENT = String.raw`[\w.]+\(D\)`;
const THROUGH_ARGUMENT = new RegExp(
  String.raw`^(?:${ARGUMENT}->|\*${ARGUMENT}$|MEM(?: <.*>)? ?\[\([^()]*\)${ARGUMENT}(?: \+ -?\d+B)?\])`,
);
/** Only named members: the compiler's own, such as `D.12`, may be base classes, which can overlap. */
const PATH = /^([\w.]*_\d+(?:\(D\))?)->([a-z_]\w*(?:\.[a-z_]\w*)*)$/i;

const NOTHING_KNOWN: MemoryObject = {
  aliasSet: 0,
  expression: '',
  variable: undefined,
  member: undefined,
  path: [],
  isThroughArgument: false,
  isSpill: false,
};

export class ObjectReader {
  private readonly known = new Map<string, MemoryObject>();

  objectOf({ remark }: Rtl): MemoryObject {
    if (remark === undefined) return NOTHING_KNOWN;
    let object = this.known.get(remark);
    if (!object) this.known.set(remark, (object = parse(remark)));
    return object;
  }
}

function parse(remark: string): MemoryObject {
  const [, aliasSet, written] = ATTRIBUTES.exec(remark) ?? [];
  if (aliasSet === undefined) return NOTHING_KNOWN;
  const expression = written.trim();
  const isDirect = !/->|^MEM\b|[*(<]/.test(expression);
  const [, pointer, members] = PATH.exec(expression) ?? [];
  return {
    aliasSet: Number(aliasSet),
    expression,
    variable: isDirect ? /^[a-z_]\w*/i.exec(expression)?.[0] : undefined,
    member: /(?:->|\.)([a-z_]\w*)$/i.exec(expression)?.[1],
    path: pointer === undefined ? [] : [pointer, ...members.split('.')],
    isThroughArgument: THROUGH_ARGUMENT.test(expression),
    isSpill: expression.startsWith('%sfp'),
  };
}
