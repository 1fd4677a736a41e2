// How each loop of a nest uses the scalars that it assigns.
import { block } from '../../c/meaning/nodes';
import type { Statement, Variable } from '../../c/tree';
import type { Builder } from '../code/builder';
import { liveBefore, livenessAfterLoops } from '../flow/liveness';
import { assignedIn } from '../flow/variables';
import type { NestItem, NestLoop, ScalarRole, SourceLoop } from './nest';
import { reductionOf } from './reductions';

export function assignRoles(root: NestLoop, liveAfterRoot: ReadonlySet<Variable>, builder: Builder): void {
  const outlines = new Map<NestLoop, SourceLoop>();
  // Liveness follows both ways from a test, whatever that is.
  const test = builder.constant(1);
  function outline(item: NestItem): Statement {
    const { span } = item;
    if (item.kind === 'loop') {
      const body = block(item.body.map(outline), span);
      outlines.set(item, { kind: 'loop', test, testsFirst: true, step: undefined, body, span });
    }
    const code = item.kind === 'loop' ? outlines.get(item)! : item.code;
    return item.conditions.length ? { kind: 'if', test, yes: code, no: undefined, span } : code;
  }

  const liveAfter = livenessAfterLoops(outline(root), liveAfterRoot);
  for (const [loop, code] of outlines) {
    const assigned = assignedIn(code);
    const [exposed, surviving] = [new Set<Variable>(), assigned].map((live) => liveBefore(code.body, live));
    const roleOf = (variable: Variable): ScalarRole => {
      if (!exposed.has(variable))
        return {
          kind: 'private',
          isLiveAfter: liveAfter.get(code)!.has(variable),
          isAlwaysWritten: !surviving.has(variable),
        };
      const operator = reductionOf(variable, code.body);
      return operator ? { kind: 'reduction', operator } : { kind: 'carried' };
    };
    Object.assign(loop, { scalars: new Map([...assigned].map((variable) => [variable, roleOf(variable)])) });
  }
}
