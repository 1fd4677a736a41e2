# Reservation expressions. From loosest to tightest: `,` next cycle, `|` either, `+` both, `*` repeat.
#
# compiles to src/description/pipeline/reservation.compiled.ts
@preprocessor typescript

@{%
import { ofType } from '../../source/parse';
import { combine, makeName, makeRepeat } from './expression';

const NAME = ofType('name');
const first = ([last]: any[]) => ({ last });
const next = ([earlier, , last]: any[]) => ({ earlier, last });
%}

sequence -> cycles                 {% ([operands]) => combine('sequence', operands) %}
cycles   -> choice                 {% first %}
          | cycles "," choice      {% next %}

choice   -> options                {% ([operands]) => combine('choice', operands) %}
options  -> together               {% first %}
          | options "|" together   {% next %}

together -> parts                  {% ([operands]) => combine('together', operands) %}
parts    -> repeat                 {% first %}
          | parts "+" repeat       {% next %}

repeat   -> %NAME                  {% ([name]) => makeName(name) %}
          | "(" sequence ")"       {% ([, inner]) => inner %}
          | repeat "*" %NAME       {% ([operand, , times]) => makeRepeat(operand, times) %}
