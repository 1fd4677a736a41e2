import type { Description } from '../../description/description';
import { quote } from '../../source/wording';
import { namesOfPort } from '../c-names';
import type { Subject } from '../subject';
import { testOfUse } from './mentions';
import { isConstantRead, isEnumRead } from './read-by-compilers';

/** For `define_constants` and the values of enums. */
export function checkConstantsUsed(subject: Subject): void {
  const { description, reporter, surroundings } = subject;
  if (reporter.hasLostText || !surroundings) return;
  const isUsed = testOfUse(
    subject,
    ({ words, cNames }) =>
      ({ name }) =>
        words.has(name) || cNames.mayHave(name),
  );
  const wholeEnums = enumsUsedWhole(description);
  const classes = registerClassesOf(description);
  for (const constant of description.definitions.constants.values()) {
    const { name, span, enumName } = constant;
    const isLookedUp =
      isConstantRead(name) ||
      (enumName !== undefined && wholeEnums.has(enumName)) ||
      classes.has(/^(\w+)_(?:FIRST|LAST)$/.exec(name)?.[1] ?? '');
    if (isLookedUp || isUsed(constant) || namesOfPort(surroundings).mayHave(name)) continue;
    const what = enumName === undefined ? `constant ${quote(name)}` : `${quote(name)} of enum ${quote(enumName)}`;
    reporter.warning('unused-constant', span, `${what} is used neither in the description nor in the files beside it`);
  }
}

/** Those that give an attribute its values, or an operand its spellings. */
function enumsUsedWhole({ chunks, definitions, predicates }: Description): Set<string> {
  const ofAttributes = chunks.flatMap(({ directive, tokens: [, , type] }) =>
    directive === 'define_enum_attr' && type ? type.text.replaceAll('"', '') : [],
  );
  const spelled = [...definitions.enums.keys()].filter((name) => isEnumRead(name) || predicates.has(`${name}_operand`));
  return new Set([...ofAttributes, ...spelled]);
}

const registerClassesOf = ({ constraints }: Description): Set<string> =>
  new Set([
    'GENERAL_REGS',
    ...[...constraints.all()].flatMap((one) =>
      one.kind === 'register' ? (one.registerClass.match(/\w+/g) ?? []) : [],
    ),
  ]);
