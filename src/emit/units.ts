import type { UnitData } from '../runtime/units';
import { render } from './render';
import { RUNTIMES } from './templates.compiled';

export const unitsModule = (data: UnitData): string =>
  render('units.ts', { ...data, groups: data.groups.map((group) => JSON.stringify(group)), runtime: RUNTIMES.units });
