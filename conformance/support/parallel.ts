import { availableParallelism } from 'node:os';

/** Maps with one piece of work in flight for each core. It pays when `work` mostly waits for child processes. */
export async function mapOnAllCores<Item, Result>(
  items: readonly Item[],
  work: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  async function lane(): Promise<void> {
    while (next < items.length) {
      const index = next++;
      results[index] = await work(items[index], index);
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, lane));
  return results;
}
