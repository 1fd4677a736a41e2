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

// Without a lexer of its own, nearley would take a literal of two characters for two tokens.
const sign = (...texts: string[]) => ({ test: (token: { text: string }) => texts.includes(token.text) });
const [OR, AND, EQUALITY, ORDER] = [sign('||'), sign('&&'), sign('==', '!='), sign('<', '<=', '>', '>=')];
const [SHIFT, SUM, PRODUCT] = [sign('<<', '>>'), sign('+', '-'), sign('*', '/', '%')];
const PREFIX = sign('!', '~', '-', '+', '*', '&');
const binary = ([left, operator, right]: any[]) => makeBinary(operator.text, left, right);
%}

choice   -> or {% id %}       | or "?" choice ":" choice  {% ([test, , yes, , no]) => makeChoice(test, yes, no) %}
or       -> and {% id %}      | or %OR and                {% binary %}
and      -> bitOr {% id %}    | and %AND bitOr            {% binary %}
bitOr    -> bitXor {% id %}   | bitOr "|" bitXor          {% binary %}
bitXor   -> bitAnd {% id %}   | bitXor "^" bitAnd         {% binary %}
bitAnd   -> equality {% id %} | bitAnd "&" equality       {% binary %}
equality -> order {% id %}    | equality %EQUALITY order  {% binary %}
order    -> shift {% id %}    | order %ORDER shift        {% binary %}
shift    -> sum {% id %}      | shift %SHIFT sum          {% binary %}
sum      -> product {% id %}  | sum %SUM product          {% binary %}
product  -> unary {% id %}    | product %PRODUCT unary    {% binary %}

unary    -> primary                  {% id %}
          | %PREFIX unary            {% ([operator, operand]) => makeUnary(operator.text, operand) %}
          | %CAST unary              {% ([type, operand]) => makeCast(type.text, operand) %}

primary  -> %NUMBER                  {% ([number]) => makeNumber(number.text) %}
          | %NAME                    {% ([name]) => makeName(name.text) %}
          | %NAME "(" ")"            {% ([name]) => makeCall(name.text, []) %}
          | %NAME "(" arguments ")"  {% ([name, , list]) => makeCall(name.text, list) %}
          | primary "[" choice "]"   {% ([array, , index]) => makeIndex(array, index) %}
          | "(" choice ")"           {% ([, inner]) => inner %}

arguments -> choice                  {% ([first]) => [first] %}
           | arguments "," choice    {% ([earlier, , last]) => [...earlier, last] %}
