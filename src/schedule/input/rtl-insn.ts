// One insn of RTL, either whole as in a dump, `(insn 7 6 8 PATTERN … NOTES)`, or just its pattern.
import { hasCall, hasJump } from '../../rtl/query';
import type { Insn } from '../program';
import type { RtlReader } from './rtl-reader';

export interface RtlInsn extends Pick<Insn, 'kind' | 'pattern' | 'usage' | 'isFrameRelated' | 'isBarrier'> {
  readonly uid: number | undefined;
  /** Of the description's pattern, as the compiler recognized it. */
  readonly name: string | undefined;
}

const WRAPPER = /\((insn|jump_insn|call_insn)((?:\/\w)*)(?::\w+)?((?:\s+\d+)*)/y;
const USAGE = /\(expr_list(?::(?!REG_)\w+)?\s+(?=\((?:use|clobber|set)\b)/g;
/** A second return, or a handler in this function, sees every register as it is at this insn. */
const HAS_OTHER_EXIT = /REG_SETJMP|REG_EH_REGION \(const_int [1-9]/;

/** `end` is where the insn's text is known to end; without it, that is found by its parentheses. */
export function readRtlInsn(reader: RtlReader, end?: number): RtlInsn {
  reader.peek();
  const start = reader.at;
  const [, wrapper, flags = '', numbers = ''] = reader.match(WRAPPER) ?? [];
  const pattern = reader.expression();
  const tailStart = reader.at;
  if (wrapper && end === undefined) reader.skipToClose(start);
  const stop = end ?? reader.at;
  if (tailStart > stop) throw reader.fault(start, "this '(' is never closed");
  const tail = reader.text.slice(tailStart, stop);

  const calls = wrapper === 'call_insn' || (!wrapper && hasCall(pattern));
  const usage = calls
    ? Array.from(tail.matchAll(USAGE), (found) => {
        reader.at = tailStart + found.index + found[0].length;
        return reader.expression();
      })
    : undefined;
  reader.at = stop;
  // A tail call has the flag `j`.
  const leaves = wrapper === 'jump_insn' || (calls && (flags.includes('j') || tail.includes('REG_NORETURN')));
  return {
    uid: numbers ? parseInt(numbers) : undefined,
    name: / -?\d+ \{(.*)\}/.exec(tail)?.[1],
    kind: leaves || ((calls || !wrapper) && hasJump(pattern)) ? 'jump' : calls ? 'call' : 'plain',
    pattern,
    usage,
    isFrameRelated: flags.includes('f'),
    isBarrier: HAS_OTHER_EXIT.test(tail),
  };
}
