// From the text of C to the typed tree, in one pass of recursive descent.
import { NOWHERE, type SourceFile } from '../source/file';
import { isStackOverflow } from '../source/overflow';
import { Fault, type Reporter } from '../source/reporter';
import { BasicTypes, INT128 } from './meaning/basic-types';
import { finishUnit } from './meaning/unit';
import { inParentheses, skipBracketedAttributes } from './parse/attributes';
import { parseDeclaration } from './parse/declarations';
import { parseAssignment, parseConditional, parseExpression } from './parse/expressions';
import { type Grammar, Parser } from './parse/parser';
import { recover } from './parse/recovery';
import { parseSpecifiers, parseTypeName } from './parse/specifiers';
import { parseBlockItems } from './parse/statements';
import { parseText } from './parse/strings';
import { tokenize } from './read/lexer';
import type { AsmText, Unit } from './tree';
import type { DataModel } from './types';

export const EMPTY_UNIT: Unit = { functions: [], data: [], assembly: [] };

const GRAMMAR: Grammar = {
  expression: parseExpression,
  assignment: parseAssignment,
  conditional: parseConditional,
  specifiers: parseSpecifiers,
  typeName: parseTypeName,
  blockItems: parseBlockItems,
};

/**
 * `file` is C without directives, or a preprocessor's output, whose line markers `originalOf` resolves.
 * After an error, the unit is empty.
 */
export function translate(
  file: SourceFile,
  model: DataModel,
  reporter: Reporter,
  originalOf: (path: string) => SourceFile | undefined,
): Unit {
  const errorsBefore = reporter.errorCount;
  const p = new Parser(tokenize(file, reporter, originalOf), new BasicTypes(model), reporter, GRAMMAR);
  const predefined = { __builtin_va_list: p.types.vaList, __int128_t: INT128, __uint128_t: INT128 };
  for (const [name, type] of Object.entries(predefined)) p.bind(name, { kind: 'typedef', type, span: NOWHERE });
  const assembly: AsmText[] = [];
  while (!p.isAtEnd) {
    const { position } = p;
    try {
      parseExternal(p, assembly);
    } catch (error) {
      // Typedefs can nest a type more deeply than any one declaration does.
      recover(p, isStackOverflow(error) ? new Fault(p.token, 'this is nested too deeply') : error, position, 'file');
    }
  }
  const unit = finishUnit(p.symbols, assembly, reporter);
  return reporter.errorCount === errorsBefore ? unit : EMPTY_UNIT;
}

function parseExternal(p: Parser, assembly: AsmText[]): void {
  skipBracketedAttributes(p);
  if (p.accept(';') || p.accept('__extension__')) return;
  if (p.accept('asm')) {
    assembly.push(inParentheses(p, parseText));
    p.expect(';');
  } else if (p.token.kind === 'name' || p.token.kind === 'keyword' || p.at('*') || p.at('(')) parseDeclaration(p);
  else throw p.expected('a declaration');
}
