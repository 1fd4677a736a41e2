import { isFloatMode, modeSize } from '../../src/rtl/modes';

test.each([
  ['QI', 1, false],
  ['TI', 16, false],
  ['DF', 8, true],
  ['SC', 8, true],
  ['CDI', 16, false],
  ['V4SF', 16, true],
  ['V2x4SI', 32, false],
  ['CC_NZ', 4, false],
  ['VNx4SF', undefined, true],
  ['BLK', undefined, false],
  ['VOID', undefined, false],
  ['constructor', undefined, false],
])('%s', (mode, size, isFloat) => {
  expect([modeSize(mode), isFloatMode(mode)]).toEqual([size, isFloat]);
});
