// Syntax trees as numbers, in preorder. They hold places and no text, since the file's text is always at hand.
import type { List, Syntax, Word } from '../description/syntax/tree';
import type { SourceFile } from '../source/file';

const TYPES = ['word', 'string', 'block', 'vector', 'list'] as const;
const ABSENT = -1;

/** Adds the lists to `numbers`. */
export function packTrees(lists: readonly List[], numbers: number[]): void {
  function packAll(nodes: readonly Syntax[]): void {
    numbers.push(nodes.length);
    for (const node of nodes) pack(node);
  }
  function pack(node: Syntax | undefined): void {
    if (!node) return void numbers.push(ABSENT);
    numbers.push(TYPES.indexOf(node.type), node.start, node.end);
    if (node.type === 'list') [node.head, node.mode].forEach(pack);
    if (node.type === 'list' || node.type === 'vector') packAll(node.items);
  }
  packAll(lists);
}

/** `offset` is where `packTrees` began to add them. */
export function unpackTrees(file: SourceFile, numbers: Int32Array, offset: number): List[] {
  let at = offset;
  function unpackAll(): Syntax[] {
    const nodes: Syntax[] = [];
    for (let left = numbers[at++]; left > 0; left--) nodes.push(unpack()!);
    return nodes;
  }
  function unpack(): Syntax | undefined {
    const code = numbers[at++];
    if (code === ABSENT) return undefined;
    const type = TYPES[code];
    const start = numbers[at++];
    const end = numbers[at++];
    if (type === 'vector') return { type, file, start, end, items: unpackAll() };
    if (type !== 'list') return { type, text: file.text.slice(start, end), file, start, end };
    return {
      type,
      file,
      start,
      end,
      head: unpack() as Word | undefined,
      mode: unpack() as Word | undefined,
      items: unpackAll(),
    };
  }
  return unpackAll() as List[];
}
