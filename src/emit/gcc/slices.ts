/** The entries of an array from `first` to just before `last`. */
export interface Slice {
  readonly first: number;
  readonly last: number;
}

/** Lays lists end to end in one array. Equal lists are laid once. */
export class Slices<Entry> {
  readonly lists: (readonly Entry[])[] = [];
  private readonly known = new Map<string, Slice>();
  private length = 0;

  add(list: readonly Entry[]): Slice {
    const key = JSON.stringify(list);
    if (!this.known.has(key)) {
      this.known.set(key, { first: this.length, last: (this.length += list.length) });
      if (list.length > 0) this.lists.push(list);
    }
    return this.known.get(key)!;
  }
}
