// Links and names that several views share.
import type { PipelineSummary } from '../model';
import { mono, someOf, type Content } from './dom';
import { link } from './route';

export const nameOrImplicit = (name: string): string => name || '(implicit)';
export const nameOfCore = (name: string): string => name || 'any core';

export const reservationLinks = (
  { reservations }: PipelineSummary,
  numbers: readonly number[],
  core?: string,
): Content =>
  someOf(numbers, (number) => {
    const { name } = reservations[number];
    return link('reservations', { core, reservation: name }, mono(name));
  });
