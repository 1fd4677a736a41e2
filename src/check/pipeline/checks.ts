import type { Subject } from '../subject';
import { checkChoicesAcrossAutomata } from './choice-across-automata';
import { checkAlternativesTaken } from './dead-alternative';
import { checkOrdersKept } from './ignored-order';
import { checkTypesCovered } from './missing-reservation';
import { checkReservationsIssue } from './never-issues';
import { checkShadowedReservations } from './shadowed-reservation';
import { checkReservationsReached } from './unreached-reservation';
import { checkUnitsUsed } from './unused-unit';
import { checkBypasses } from './useless-bypass';

type Check = (subject: Subject) => void;

/** They reason from the whole description, so after an error they would report only its consequences. */
const ifSound =
  (check: Check): Check =>
  (subject) => {
    const { description, reporter } = subject;
    if (reporter.errorCount === 0 && !reporter.hasLostText && description.pipeline.reservations.length > 0)
      check(subject);
  };

export const PIPELINE_CHECKS: readonly Check[] = [
  checkTypesCovered,
  checkShadowedReservations,
  checkReservationsReached,
  checkReservationsIssue,
  checkAlternativesTaken,
  checkChoicesAcrossAutomata,
  checkOrdersKept,
  checkBypasses,
  checkUnitsUsed,
].map(ifSound);
