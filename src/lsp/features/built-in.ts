// The names that every description has without defining them.
import { Constraints } from '../../description/constraints';
import { DIRECTIVES } from '../../description/directives';
import { AUTOMATA_OPTIONS } from '../../description/pipeline/model';
import { NOTHING } from '../../description/pipeline/terms';
import { Predicates } from '../../description/predicates';
import { CODES } from '../../rtl/codes';
import type { Kind } from '../index/mention';

const predicates = new Predicates([]);

export const BUILT_IN: Readonly<Partial<Record<Kind, readonly string[]>>> = {
  directive: [...DIRECTIVES],
  code: [...CODES].flatMap(([name, { kind }]) => (kind === 'internal' ? [] : name)),
  mode: ['VOID', 'BLK', 'CC', 'BI', 'QI', 'HI', 'SI', 'DI', 'TI', 'HF', 'SF', 'DF', 'TF'],
  option: AUTOMATA_OPTIONS,
  predicate: [...predicates.names()],
  constraint: [...new Constraints([], predicates).names(), 'g'],
  reservation: [NOTHING],
  attribute: ['alternative'],
  'iterator attribute': ['mode', 'MODE', 'code', 'CODE'],
};
