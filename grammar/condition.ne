# The expressions of C, without assignment. The lexer has made each cast one token, which keeps this unambiguous.
#
# compiles to src/conditions/condition.compiled.ts
@preprocessor typescript

@{%
import { ofType } from '../source/parse';
import { makeBinary, makeCall, makeCast, makeChoice, makeIndex, makeName, makeNumber, makeUnary } from './expression';

const NAME = ofType('name');
const NUMBER = ofType('number');
const CAST = ofType('cast');
const binary = ([left, [operator], right]: any[]) => makeBinary(operator.text, left, right);
%}

choice   -> or {% id %}       | or "?" choice ":" choice  {% ([test, , yes, , no]) => makeChoice(test, yes, no) %}
or       -> and {% id %}      | or ("||") and                           {% binary %}
and      -> bitOr {% id %}    | and ("&&") bitOr                        {% binary %}
bitOr    -> bitXor {% id %}   | bitOr ("|") bitXor                      {% binary %}
bitXor   -> bitAnd {% id %}   | bitXor ("^") bitAnd                     {% binary %}
bitAnd   -> equality {% id %} | bitAnd ("&") equality                   {% binary %}
equality -> order {% id %}    | equality ("==" | "!=") order            {% binary %}
order    -> shift {% id %}    | order ("<" | "<=" | ">" | ">=") shift   {% binary %}
shift    -> sum {% id %}      | shift ("<<" | ">>") sum                 {% binary %}
sum      -> product {% id %}  | sum ("+" | "-") product                 {% binary %}
product  -> unary {% id %}    | product ("*" | "/" | "%") unary         {% binary %}

unary    -> primary                                   {% id %}
          | ("!" | "~" | "-" | "+" | "*" | "&") unary {% ([[operator], operand]) => makeUnary(operator.text, operand) %}
          | %CAST unary                               {% ([type, operand]) => makeCast(type.text, operand) %}

primary  -> %NUMBER                  {% ([number]) => makeNumber(number.text) %}
          | %NAME                    {% ([name]) => makeName(name.text) %}
          | %NAME "(" ")"            {% ([name]) => makeCall(name.text, []) %}
          | %NAME "(" arguments ")"  {% ([name, , list]) => makeCall(name.text, list) %}
          | primary "[" choice "]"   {% ([array, , index]) => makeIndex(array, index) %}
          | "(" choice ")"           {% ([, inner]) => inner %}

arguments -> choice                  {% ([first]) => [first] %}
           | arguments "," choice    {% ([earlier, , last]) => [...earlier, last] %}
