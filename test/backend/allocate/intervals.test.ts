import { Intervals } from '../../../src/backend/allocate/intervals';
import { Dice } from '../../support/dice';

test('intervals answer as a plain array of owners does', () => {
  const dice = new Dice(1);
  const intervals = new Intervals<number>();
  const owners = new Array<number>(4000).fill(-1);
  const ends = new Map<number, number>();
  const wrong: number[] = [];
  for (let step = 0; step < 20_000; step++) {
    const start = dice.below(owners.length - 300);
    const end = start + 1 + dice.below(step % 10 === 0 ? 300 : 4);
    const expected = new Set(owners.slice(start, end).filter((owner) => owner >= 0));
    const found = new Set<number>();
    intervals.overlaps([start, end], (owner) => !found.add(owner));
    if ([...found].join() !== [...expected].join()) wrong.push(step);
    if (expected.size === 0) {
      intervals.add([start, end], start);
      ends.set(start, end);
      owners.fill(start, start, end);
    }
    // In every other stretch of steps, whole leaves are emptied.
    for (const owner of step % 8000 > 4000 ? expected : []) {
      intervals.remove([owner, ends.get(owner)]);
      owners.fill(-1, owner, ends.get(owner));
    }
  }
  expect(wrong).toEqual([]);
});
