// Which blocks of one input take more or fewer cycles.
import type { ScheduledFunction } from '../schedule/result';
import { pairUp } from './items';
import { mapBoth, type BlockChanges, type Both } from './model';

/** A block is known by its insns, since a change of delay slots can move the borders of blocks. */
export function compareBlocks(file: string, schedules: Both<readonly ScheduledFunction[]>): BlockChanges {
  const blocks = mapBoth(schedules, (functions) =>
    functions.flatMap(({ name, blocks }) => blocks.map((block, at) => ({ name, number: at + 1, ...block }))),
  );
  const { pairs } = pairUp(blocks, [({ name, insns }) => `${name} ${insns.map(({ uid }) => uid).join()}`]);
  const changed = pairs
    .filter((pair) => pair.old.cycles !== pair.new.cycles || pair.old.cyclesBefore !== pair.new.cyclesBefore)
    .map((pair) => ({
      function: pair.new.name,
      block: pair.new.number,
      label: pair.new.label ?? null,
      ...mapBoth(pair, ({ cycles, cyclesBefore }) => ({ cycles, cyclesBefore })),
    }));
  return { file, compared: pairs.length, changed };
}
