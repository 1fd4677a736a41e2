# Reservation expressions. From loosest to tightest: `,` next cycle, `|` either, `+` both, `*` repeat.
#
# compiles to src/description/pipeline/reservation.compiled.ts
@preprocessor typescript

@{%
import { ofType } from '../../source/parse';
import { extend, makeGroup, makeName, makeRepeat } from './expression';

const NAME = ofType('name');
%}

sequence -> choice                 {% id %}
          | sequence "," choice    {% ([left, , right]) => extend('sequence', left, right) %}

choice   -> together               {% id %}
          | choice "|" together    {% ([left, , right]) => extend('choice', left, right) %}

together -> repeat                 {% id %}
          | together "+" repeat    {% ([left, , right]) => extend('together', left, right) %}

repeat   -> %NAME                  {% ([name]) => makeName(name) %}
          | "(" sequence ")"       {% ([, inner]) => makeGroup(inner) %}
          | repeat "*" %NAME       {% ([operand, , times]) => makeRepeat(operand, times) %}
