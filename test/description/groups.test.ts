import fc from 'fast-check';
import grammar from '../../src/description/syntax/description.compiled';
import { parseByGroups } from '../../src/description/syntax/groups';
import { tokenize } from '../../src/description/syntax/lexer';
import type { DescriptionToken, List } from '../../src/description/syntax/tree';
import { SourceFile } from '../../src/source/file';
import { tokenParser } from '../../src/source/parse';
import { Reporter } from '../../src/source/reporter';

const parseWhole = tokenParser<List[], DescriptionToken>(grammar);

const { list } = fc.letrec<{ list: string; items: string; item: string }>((tie) => ({
  list: fc
    .tuple(fc.constantFrom('(set', '(reg:SI', '('), tie('items'))
    .map(([opening, items]) => `${opening} ${items})`),
  items: fc.array(tie('item'), { maxLength: 3 }).map((items) => items.join(' ')),
  item: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('x', '"s"', '{c}'),
    tie('list'),
    tie('items').map((items) => `[${items}]`),
  ),
}));

test('parsing group by group accepts, refuses and builds what one parse of all the tokens does', () => {
  const outcomes = { accepted: 0, refused: 0 };
  const slip = fc.constantFrom('', '', '', ')', ']', '[', '(', ':', ' x ');
  fc.assert(
    fc.property(fc.array(list, { minLength: 1, maxLength: 2 }), slip, fc.nat(), (lists, inserted, place) => {
      const sound = lists.join(' ');
      const at = place % (sound.length + 1);
      const file = new SourceFile('a.md', sound.slice(0, at) + inserted + sound.slice(at));
      const [{ tokens }] = tokenize(file, new Reporter());
      const whole = parseWhole(tokens);
      outcomes[whole.ok ? 'accepted' : 'refused']++;
      expect(parseByGroups(tokens)).toEqual(whole.ok ? whole.result : undefined);
    }),
    { seed: 1, numRuns: 400 },
  );
  expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(100);
});
