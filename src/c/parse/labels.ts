// Named labels, and the rule that no jump enters the scope of a variable-length array or a statement expression.
import type { Span } from '../../source/file';
import { Fault, note } from '../../source/reporter';
import { quote } from '../../source/wording';
import type { Token } from '../read/token';
import type { Label } from '../tree';
import { redefinition } from './names';
import type { Barrier, FunctionState, LabelEntry, Parser, Scope } from './parser';

export function currentFunction(p: Parser, what: string, span: Span = p.token): FunctionState {
  if (!p.function) throw new Fault(span, `${what} can stand only in a function`);
  return p.function;
}

function addLabel(state: FunctionState, labels: Map<string, LabelEntry>, name: string): LabelEntry {
  const entry = { label: { name, isAddressTaken: false } };
  labels.set(name, entry);
  state.allLabels.push(entry);
  return entry;
}

function findLabel(p: Parser, name: Token): LabelEntry {
  const state = currentFunction(p, 'a label', name);
  for (let scope: Scope | undefined = p.scope; scope; scope = scope.outer) {
    const entry = scope.labels?.get(name.text);
    if (entry) return entry;
  }
  return state.labels.get(name.text) ?? addLabel(state, state.labels, name.text);
}

export function parseLocalLabels(p: Parser): void {
  do {
    const name = p.expectName('a label');
    addLabel(currentFunction(p, 'a label'), (p.scope.labels ??= new Map<string, LabelEntry>()), name.text);
  } while (p.accept(','));
  p.expect(';');
}

export function defineLabel(p: Parser, name: Token): Label {
  const entry = findLabel(p, name);
  if (entry.definedAt) throw redefinition('label', name, entry.definedAt);
  entry.definedAt = name;
  entry.barrier = p.barrier;
  return entry.label;
}

export function parseLabelUse(p: Parser, use: 'jump' | 'address'): Label {
  const span = p.expectName('a label');
  const entry = findLabel(p, span);
  entry.firstUse ??= span;
  if (use === 'address') entry.label.isAddressTaken = true;
  else p.function?.jumps.push({ to: entry, position: p.position, span });
  return entry.label;
}

export function reportEntry(p: Parser, span: Span, { what, span: start }: Barrier): void {
  p.reporter.error(span, `this jumps into ${what}`, note(start, 'it starts here'));
}

export function checkLabels(p: Parser, { allLabels, jumps, hasLostText }: FunctionState): void {
  const defined = (): string[] => allLabels.flatMap(({ label, definedAt }) => (definedAt ? label.name : []));
  for (const { label, firstUse, definedAt } of allLabels) {
    if (firstUse && !definedAt && !hasLostText)
      p.reporter.unknown(firstUse, `there is no label ${quote(label.name)}`, label.name, defined);
  }
  for (const { to, position, span } of jumps) {
    if (to.barrier && (position < to.barrier.from || position > to.barrier.to)) reportEntry(p, span, to.barrier);
  }
}
