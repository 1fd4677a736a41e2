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
%}

forms -> list                    {% ([list]) => [list] %}
       | forms list              {% append %}

list -> %OPENING items ")"       {% makeList %}

# Left-recursive, which keeps an Earley parser linear. The list rule is repeated to save a step for each expression.
items -> null                    {% () => [] %}
       | items item              {% append %}

item -> %ATOM                    {% id %}
      | %OPENING items ")"       {% makeList %}
      | "[" items "]"            {% makeVector %}
