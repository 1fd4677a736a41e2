// Statements.
import type { Expression, Label, Loop, Statement } from '../../c/tree';
import { rtl } from '../../rtl/make';
import type { Rtl } from '../../runtime/rtl';
import type { Block, JumpTable } from '../ir/insn';
import { expandAsm } from './asm';
import { asmContext } from './operands-of-asm';
import type { Context } from './context';
import { declare } from './places';
import { withSharedArms } from './shared-arms';
import { beginSwitch } from './switches';

/** Past this many edges from computed gotos to labels, the rest of the gotos share one dispatch. */
const MAX_COMPUTED_EDGES = 20_000;

interface Exit {
  readonly block: Block;
  /** The location of the result. */
  readonly result: Rtl | undefined;
}

export class Statements {
  private breakTo: Block | undefined;
  private continueTo: Block | undefined;
  private computedGotos = 0;
  private addressed: JumpTable | undefined;
  private sharedGoto: { block: Block; address: Rtl } | undefined;

  constructor(
    private readonly context: Context,
    private readonly exit: Exit,
    private readonly addressedLabels: readonly Label[],
  ) {}

  expand(statement: Statement): void {
    const { context, exit } = this;
    const { emitter, symbols } = context;
    const { func } = emitter;
    emitter.span = statement.span;
    switch (statement.kind) {
      case 'block': {
        const { depth } = context.stack;
        for (const inner of statement.statements) this.expand(inner);
        return context.stack.leave(depth, true);
      }
      case 'expression':
        return context.evaluate(statement.expression);
      case 'declare':
        return declare(context, statement);
      case 'if': {
        const [yes, no] = [func.newBlock(), func.newBlock()];
        context.branchOn(statement.test, yes, no);
        emitter.place(yes);
        this.expand(statement.yes);
        if (!statement.no) return emitter.place(no);
        const done = func.newBlock();
        emitter.goto(done);
        emitter.place(no);
        this.expand(statement.no);
        return emitter.place(done);
      }
      case 'loop':
        return this.expandLoop(statement);
      case 'switch': {
        const done = func.newBlock();
        beginSwitch(context, statement, done);
        this.expandBody(context.goal.optimizes ? withSharedArms(statement) : statement.body, done, this.continueTo);
        return emitter.place(done);
      }
      case 'label':
        return emitter.place(symbols.blockOf(statement.label));
      case 'goto':
        return emitter.goto(symbols.blockOf(statement.label));
      case 'computed goto':
        return this.expandComputedGoto(statement.address);
      case 'break':
        return emitter.goto(this.breakTo);
      case 'continue':
        return emitter.goto(this.continueTo);
      case 'return':
        if (statement.value && exit.result) context.storage.write(exit.result, context.value(statement.value));
        else if (statement.value) context.evaluate(statement.value);
        return emitter.goto(exit.block);
      case 'asm':
        return expandAsm(asmContext(context), statement);
    }
  }

  private expandBody(body: Statement, breakTo: Block, continueTo: Block | undefined): void {
    const outer = [this.breakTo, this.continueTo];
    [this.breakTo, this.continueTo] = [breakTo, continueTo];
    this.expand(body);
    [this.breakTo, this.continueTo] = outer;
  }

  private expandLoop({ test, testsFirst, step, body }: Loop): void {
    const { context } = this;
    const { emitter } = context;
    const [testing, top, stepping, done] = Array.from({ length: 4 }, () => emitter.func.newBlock());
    if (testsFirst) emitter.goto(testing);
    emitter.place(top);
    this.expandBody(body, done, stepping);
    emitter.place(stepping);
    if (step) context.evaluate(step);
    emitter.place(testing);
    if (test) context.branchOn(test, top, done);
    else emitter.goto(top);
    emitter.place(done);
  }

  private expandComputedGoto(destination: Expression): void {
    const { emitter, symbols } = this.context;
    const { func, machine } = emitter;
    const address = this.context.value(destination);
    const table = (this.addressed ??= {
      label: rtl('code_label', 'VOID', func.module.newLabelName()),
      entries: this.addressedLabels.map((label) => symbols.blockOf(label)),
    });
    if (++this.computedGotos * table.entries.length <= MAX_COMPUTED_EDGES)
      return emitter.named('indirect_jump', [emitter.force(address, machine.wordMode)], { table });
    const isFirst = !this.sharedGoto;
    const shared = (this.sharedGoto ??= { block: func.newBlock(), address: func.newPseudo(machine.wordMode) });
    emitter.move(shared.address, address);
    if (!isFirst) return emitter.goto(shared.block);
    emitter.place(shared.block);
    emitter.named('indirect_jump', [shared.address], { table });
  }
}
