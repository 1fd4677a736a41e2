import { type PlacedBlock, type Schedules, blocksOf } from './reschedule';

interface Comparison {
  faster: number;
  equal: number;
  /** One line for each block. */
  slower: string[];
  /** Blocks of ours for which the other side has none with the same insns. */
  unpaired: number;
  /** Over all blocks, paired or not. */
  ourCycles: number;
  theirCycles: number;
}

function keyOf({ file, functionName, insns }: PlacedBlock): string {
  const uids = insns.map(({ uid }) => uid).sort((a, b) => a - b);
  return `${file} ${functionName}, uids ${uids.join(' ')}`;
}

/** Pairs blocks by their uids and compares their cycles. */
export function compareBlocks(ours: Schedules, theirs: Schedules): Comparison {
  const [ourBlocks, theirBlocks] = [ours, theirs].map(blocksOf);
  const [ourCycles, theirCycles] = [ourBlocks, theirBlocks].map((blocks) =>
    blocks.reduce((sum, { cycles }) => sum + cycles, 0),
  );
  const cyclesByKey = new Map(theirBlocks.map((block) => [keyOf(block), block.cycles]));

  const comparison: Comparison = { faster: 0, equal: 0, slower: [], unpaired: 0, ourCycles, theirCycles };
  for (const block of ourBlocks) {
    const other = cyclesByKey.get(keyOf(block));
    if (other === undefined) comparison.unpaired++;
    else if (block.cycles < other) comparison.faster++;
    else if (block.cycles === other) comparison.equal++;
    else {
      const proof = block.optimal ? ' (called optimal)' : '';
      comparison.slower.push(`${block.cycles}${proof} against ${other}\t${keyOf(block)}`);
    }
  }
  return comparison;
}
