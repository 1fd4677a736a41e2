// Function definitions, in both styles.
import { Fault } from '../../source/reporter';
import { quote } from '../../source/wording';
import { INT } from '../meaning/basic-types';
import { convertForStore } from '../meaning/conversions';
import { Refusal } from '../meaning/faults';
import { block, declareWith, integer, local, reference } from '../meaning/nodes';
import { checkPassed } from '../meaning/survey';
import type { Entity } from '../meaning/symbols';
import { areCompatibleUnqualified, describe, isComplete, promotedArgument, unqualified } from '../meaning/type-rules';
import type { FunctionDefinition, Statement, Variable } from '../tree';
import type { FunctionType } from '../types';
import { declareParameter, type ParameterList, parseDeclarator } from './declarators';
import { checkLabels } from './labels';
import { type Declared, declareLinked } from './linkage';
import { redeclaration, redefinition, startsSpecifiers } from './names';
import type { FunctionState, Parser } from './parser';

export function parseFunction(p: Parser, declared: Declared, type: FunctionType, list: ParameterList): void {
  const { name, specifiers } = declared;
  if (p.function) throw new Refusal(name, 'a nested function');
  const variables =
    list.variables ?? p.inScope(() => p.collecting(list.prelude, () => parseOldParameters(p, list)), list.scope);
  if (!p.at('{')) throw p.expected("'{'");
  // A prototype that came before holds for an old-style definition, even where promotion would differ.
  const earlier = p.symbols.linked.get(name.text);
  const prototype = !earlier?.isImplicit && earlier?.symbol.type.kind === 'function' ? earlier.symbol.type : undefined;
  const adopted = !list.variables && prototype?.parameters ? { ...prototype, result: type.result } : type;
  if (earlier && adopted !== type && !agrees(adopted, variables))
    throw redeclaration(name, earlier.symbol.span, 'has other parameters here than in its prototype');
  const entity = declareLinked(p, { ...declared, type: adopted });
  if (entity.definedAt && !(entity.isGnuInline && !entity.isExternalInGnu))
    throw redefinition('function', name, entity.definedAt);
  if (!entity.definedAt) p.symbols.definitions.push(entity);
  else entity.refusal = undefined;
  entity.definedAt = name;
  entity.isExternalInGnu ||= !specifiers.isInline;
  entity.symbol.isDefined = true;

  const { position } = p;
  try {
    entity.definition = p.inScope(() => parseBody(p, entity, declared, adopted, variables, list.prelude), list.scope);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    entity.refusal = error;
    p.position = position;
    p.skipBraces();
  } finally {
    p.function = undefined;
  }
}

const agrees = ({ parameters = [] }: FunctionType, variables: readonly Variable[]): boolean =>
  parameters.length === variables.length &&
  variables.every(({ type }, index) =>
    [type, promotedArgument(type)].some((each) => areCompatibleUnqualified(each, parameters[index])),
  );

function parseOldParameters(p: Parser, { names }: ParameterList): Variable[] {
  const declared = new Map<string, Variable>();
  const listed = new Set(names.map(({ text }) => text));
  while (startsSpecifiers(p)) {
    const specifiers = p.grammar.specifiers(p);
    do {
      const variable = declareParameter(p, parseDeclarator(p, specifiers, 'named'), p.token);
      if (!listed.has(variable.name))
        throw new Fault(variable.span, `${quote(variable.name)} is not in the list of parameters`);
      declared.set(variable.name, variable);
    } while (p.accept(','));
    p.expect(';');
  }
  return names.map((name) => {
    const variable = declared.get(name.text);
    declared.delete(name.text);
    return variable ?? declareParameter(p, { name, type: INT, attributes: {}, lastStep: undefined }, name);
  });
}

function parseBody(
  p: Parser,
  { symbol }: Entity,
  { name }: Declared,
  type: FunctionType,
  variables: readonly Variable[],
  prelude: readonly Statement[],
): FunctionDefinition {
  const result = unqualified(type.result);
  if (result.kind !== 'void' && !isComplete(result))
    throw new Fault(name, `${quote(name.text)} returns the incomplete type ${describe(result)}`);
  checkPassed('returning', result, name);
  const conversions: Statement[] = [];
  const parameters = variables.map((variable, index) => {
    const { span } = variable;
    if (!isComplete(variable.type))
      throw new Fault(span, `this parameter has the incomplete type ${describe(variable.type)}`);
    checkPassed('passing', variable.type, span);
    const passed = type.parameters?.[index] ?? promotedArgument(variable.type);
    if (areCompatibleUnqualified(passed, variable.type)) return variable;
    const incoming = local(variable.name, passed, span);
    conversions.push(declareWith(variable, convertForStore(reference(incoming, span), variable.type, p.types)));
    return incoming;
  });
  const state: FunctionState = {
    name: name.text,
    result,
    labels: new Map(),
    allLabels: [],
    jumps: [],
    enclosing: {},
    callsReturnsTwice: false,
  };
  p.function = state;
  const span = p.token;
  const statements = [...conversions, ...prelude, ...p.grammar.blockItems(p)];
  if (name.text === 'main' && result.kind === 'integer')
    statements.push({ kind: 'return', value: integer(0n, result, span), span: p.peek(-1) });
  checkLabels(p, state);
  const addressedLabels = state.allLabels.map(({ label }) => label).filter((label) => label.isAddressTaken);
  const { callsReturnsTwice } = state;
  return { symbol, type, parameters, body: block(statements, span), addressedLabels, callsReturnsTwice, span: name };
}
