# The bracket structure of a machine description. Which fields a list takes depends on its code, and a code can be an
# iterator, so that is checked against src/rtl/codes.ts once the names in scope are known.
#
# compiles to src/description/syntax/description.compiled.ts
@preprocessor typescript

@{%
import { ofType } from '../../source/parse';
import { append, isAtom, makeList, makeVector } from './tree';

// A word, a string, or a block of C in braces.
const ATOM = { test: isAtom };
// `(` with the code, flags and mode that follow it: `(mem/v:SI`.
const OPENING = ofType('opening');
// A list or a vector that is parsed already; see src/description/syntax/groups.ts.
const LIST = ofType('list');
const VECTOR = ofType('vector');
%}

forms -> list                    {% ([list]) => [list] %}
       | forms list              {% append %}

list -> %OPENING items ")"       {% ([opening, items, closing]) => makeList(opening, items, closing) %}
      | %LIST                    {% id %}

vector -> "[" items "]"          {% ([opening, items, closing]) => makeVector(opening, items, closing) %}
        | %VECTOR                {% id %}

# Left-recursive, which keeps an Earley parser linear.
items -> null                    {% () => [] %}
       | items item              {% append %}

item -> %ATOM                    {% id %}
      | list                     {% id %}
      | vector                   {% id %}
