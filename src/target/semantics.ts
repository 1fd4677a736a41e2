// Ties the evaluator of C to one description: its constants, attributes and predicates, and an insn's operands.
import { Evaluator, type Scope } from '../conditions/evaluator';
import { fromTruth, type InsnValue, type Value } from '../conditions/values';
import type { AttributeContext, AttributeValue } from '../runtime/attribute-expressions';
import type { Truth } from '../runtime/rtl';
import { isUnknown } from '../runtime/truth';
import { chooseCore } from './cores';
import type { Modules } from './modules';
import { OperandTests } from './operand-tests';
import { hooksByName, type Configuration } from './options';

export class Semantics {
  readonly evaluator: Evaluator;
  readonly tests: OperandTests;
  /** Those that the chosen core can have. */
  readonly possibleReservations: readonly number[];
  /** Goes up whenever an operand is looked at. A result that left it alone holds for all operands. */
  operandReads = 0;
  private given: ReadonlyMap<string, string> = new Map();
  private attributeValues: ReadonlyMap<string, string> | undefined;
  private readonly attributesInHand = new Set<string>();
  /** The compiler takes `enabled` as a number, so the first of its values disables, whatever its name. */
  private readonly disabled: string | 0 | undefined;

  constructor(
    private readonly modules: Modules,
    { cpu, defines = new Map(), hooks }: Configuration,
  ) {
    this.evaluator = new Evaluator({
      defines,
      functions: hooksByName('functions', hooks?.functions),
      constant: (name) => modules.recog.constants.get(name) ?? this.attributeValueNamed(name),
      function: (name) => this.functionNamed(name),
    });
    this.tests = new OperandTests(modules.recog, this.evaluator);
    const enabled = modules.attributes.attributes.find(({ name }) => name === 'enabled');
    this.disabled = enabled && (enabled.values?.[0] ?? 0);
    this.given = chooseCore(modules, cpu, this.contextOf(undefined));
    this.possibleReservations = modules.attributes.possibleReservations(this.contextOf(undefined));
  }

  conditionHolds(insn: InsnValue): Truth {
    return this.evaluator.holds(this.modules.recog.definitionOf(insn.code).condition, this.scopeOf(insn));
  }

  attributeValue(name: string, insn: InsnValue): AttributeValue {
    return this.modules.attributes.attributeValue(name, insn.code, insn.alternative, this.contextOf(insn));
  }

  isEnabled(insn: InsnValue): boolean {
    return this.disabled === undefined || this.attributeValue('enabled', insn) !== this.disabled;
  }

  contextOf(insn: InsnValue | undefined): AttributeContext {
    const scope = insn && this.scopeOf(insn);
    return {
      given: this.given,
      evaluate: (expression) => {
        const value = this.evaluator.evaluate(expression, scope);
        return typeof value === 'bigint' ? Number(value) : isUnknown(value) ? value : { unknown: expression };
      },
      testOperand: (index, predicate, mode) => {
        this.operandReads++;
        const operand = insn?.operands[index];
        if (predicate !== '' || mode === 'VOID') return this.tests.predicate(predicate, operand, mode);
        return operand ? operand.mode === mode : { unknown: 'operands' };
      },
    };
  }

  private scopeOf(insn: InsnValue): Scope {
    return (name) => {
      if (name === 'which_alternative') return BigInt(insn.alternative);
      if (name !== 'insn' && name !== 'operands' && name !== 'recog_data.operand') return undefined;
      this.operandReads++;
      return name === 'insn' ? insn : insn.operands;
    };
  }

  /** C knows value `load` of attribute `type` as `TYPE_LOAD`. */
  private attributeValueNamed(name: string): string | undefined {
    this.attributeValues ??= new Map(
      this.modules.attributes.attributes.flatMap(({ name: attribute, values = [] }) =>
        values.map((value, index) => [`${attribute}_${value}`.toUpperCase(), String(index)] as const),
      ),
    );
    return this.attributeValues.get(name);
  }

  private functionNamed(name: string): ((operands: readonly Value[]) => Value | undefined) | undefined {
    if (name.startsWith('get_attr_')) {
      const get = this.getAttribute.bind(this);
      return ([insn]) => this.evaluator.calls.make(name, get, name.replace('get_attr_', ''), insn);
    }
    const test = this.tests.functionNamed(name);
    return test && ((operands) => fromTruth(test(operands)));
  }

  private getAttribute(name: string, subject: Value | undefined): Value | undefined {
    const { attributes } = this.modules;
    const attribute = attributes.attributes.find((one) => one.name === name);
    const insn = typeof subject === 'object' && 'alternative' in subject ? subject : undefined;
    if (!attribute || (!insn && !attribute.isConstant) || this.attributesInHand.has(name)) return undefined;
    this.attributesInHand.add(name);
    try {
      const value = attributes.attributeValue(name, insn?.code ?? 0, insn?.alternative ?? 0, this.contextOf(insn));
      if (isUnknown(value)) return { unknown: value.unknown };
      const number = typeof value === 'string' ? attribute.values!.indexOf(value) : value;
      return Number.isInteger(number) ? BigInt(number) : undefined;
    } finally {
      this.attributesInHand.delete(name);
    }
  }
}
