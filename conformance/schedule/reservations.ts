// Holds the reservation that machgen gives each insn against the one that GCC's scheduler printed.
import { forEachLine, uidOfDumpLine } from './assembly-lines';
import { type Schedules, blocksOf } from './reschedule';
import type { Samples } from './zlib-samples';

/** From the loosest to the tightest. */
const OPERATORS = [',', '|', '+', '*'];

interface Term {
  operator?: string;
  text: string;
}

/** Spells a reservation without spaces and with only the parentheses that change its meaning. */
export function canonicalUnits(expression: string | null): string {
  const tokens: string[] = (expression ?? 'nothing').match(/[,|+*()]|[^\s\\,|+*()]+/g) ?? [];

  function parse(level: number): Term {
    if (level === OPERATORS.length) {
      const token = tokens.shift() ?? '';
      if (token !== '(') return { text: token };
      const inner = parse(0);
      tokens.shift();
      return inner;
    }
    const operator = OPERATORS[level];
    const terms = [parse(level + 1)];
    while (tokens[0] === operator) {
      tokens.shift();
      terms.push(parse(level + 1));
    }
    if (terms.length === 1) return terms[0];
    const isLooser = (term: Term) => term.operator !== undefined && OPERATORS.indexOf(term.operator) < level;
    return { operator, text: terms.map((term) => (isLooser(term) ? `(${term.text})` : term.text)).join(operator) };
  }

  return parse(0).text + tokens.join('');
}

interface Agreement {
  compared: number;
  /** One line for each insn that differs. */
  differences: string[];
}

/** Counts every insn that GCC both issued and printed, so one that machgen overlooks is a difference. */
export function compareReservations({ gcc, issued }: Samples, ofGccOrder: Schedules): Agreement {
  const keyOf = (file: string, functionName: string, uid: number) => `${file} ${functionName} ${uid}`;
  const printed = new Set<string>();
  for (const [file, text] of gcc) {
    forEachLine(text, (line, functionName) => {
      const uid = uidOfDumpLine(line);
      if (uid !== undefined) printed.add(keyOf(file, functionName, uid));
    });
  }
  const ours = new Map(
    blocksOf(ofGccOrder).flatMap(({ file, functionName, insns }) =>
      insns.map((insn) => [keyOf(file, functionName, insn.uid), insn] as const),
    ),
  );

  const agreement: Agreement = { compared: 0, differences: [] };
  for (const { file, functionName, uid, units } of issued) {
    const key = keyOf(file, functionName, uid);
    if (!printed.has(key)) continue;
    agreement.compared++;
    const insn = ours.get(key);
    if (insn && canonicalUnits(insn.units) === canonicalUnits(units)) continue;
    const found = insn ? `${canonicalUnits(insn.units)}\t${insn.text}` : 'not read';
    agreement.differences.push(`${key}\tGCC ${canonicalUnits(units)}\tmachgen ${found}`);
  }
  return agreement;
}
