# The compact form of alternatives: a heading that names operands and attributes, then one row for each alternative.
#
#   {@ [cons: =0, 1; attrs: type]
#      [r, r; alu ] mv\t%0,%1
#      [r, m; load] lw\t%0,%1
#   }
#
# compiles to src/description/patterns/compact.compiled.ts
@preprocessor typescript

@{%
import { ofType } from '../../source/parse';
// All between one pair of square brackets, and the rest of that line.
const CELLS = ofType('cells');
const REST = ofType('rest');
%}

table -> %CELLS rows       {% ([heading, rows]) => ({ heading, rows }) %}

rows  -> row               {% ([row]) => [row] %}
       | rows row          {% ([rows, row]) => [...rows, row] %}

row   -> %CELLS %REST:?    {% ([cells, rest]) => ({ cells, rest }) %}
