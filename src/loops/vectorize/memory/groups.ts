// Cells that move together and interleave, such as the fields of `a[i]`, are loaded or stored as one run of vectors.
import { abs } from '../../../common/integers';
import type { Affine } from '../../integer/affine';
import type { Base } from '../../model/nest';
import type { Iteration } from '../lanes/iteration';
import type { Cell } from './cells';
import { straysOf } from './safety';

/** With more elements than this between iterations, most of each vector would be thrown away. */
const MAX_SPACING = 8n;

export interface Group {
  readonly isStore: boolean;
  readonly base: Base;
  /** Of the first slot. */
  readonly offset: Affine;
  readonly stride: Affine;
  /** Of an element. */
  readonly size: number;
  /** The elements that an iteration spans, in order of address. Only a load has gaps. */
  readonly slots: readonly (Cell | undefined)[];
  /** Each lane is moved by itself. There is one slot. */
  readonly isScattered: boolean;
}

export const cellsOf = ({ slots }: Group): Cell[] => slots.filter((cell) => cell !== undefined);

function alone(cell: Cell, isStore: boolean): Group {
  const { base, offset, stride, type } = cell;
  return { isStore, base, offset, stride, size: type.size, slots: [cell], isScattered: true };
}

/** How many elements `other` lies ahead of `cell`, in the direction in which both move. */
function leadOf(cell: Cell, other: Cell): bigint | undefined {
  const { base, stride, type } = cell;
  if (other.base !== base || !other.stride.equals(stride) || other.type.size !== type.size) return undefined;
  const lead = other.offset.minus(cell.offset).dividedBy(BigInt(stride.constant < 0n ? -type.size : type.size));
  return lead?.isConstant ? lead.constant : undefined;
}

/** A gap always lies towards the next iteration, never before the first element that the source touches. */
function groupCells(cells: readonly Cell[], isStore: boolean): Group[] {
  const groups: Group[] = [];
  const left = new Set(cells);
  while (left.size > 0) {
    const rear = [...left].reduce((a, b) => ((leadOf(a, b) ?? 0n) < 0n ? b : a));
    const { stride, type } = rear;
    const size = BigInt(type.size);
    const spacing = stride.isConstant && stride.constant % size === 0n ? abs(stride.constant) / size : 0n;
    const slots = Array.from({ length: spacing > MAX_SPACING ? 0 : Number(spacing) }, (_, lead) =>
      [...left].find((cell) => leadOf(rear, cell) === BigInt(lead)),
    );
    const isRun = slots.length > 0 && !(isStore && slots.includes(undefined));
    const isFalling = stride.constant < 0n;
    const offset = isFalling ? rear.offset.minus((spacing - 1n) * size) : rear.offset;
    const single = alone(rear, isStore);
    const group = isRun
      ? { ...single, offset, slots: isFalling ? slots.reverse() : slots, isScattered: false }
      : single;
    for (const cell of cellsOf(group)) left.delete(cell);
    groups.push(group);
  }
  return groups;
}

export function findGroups({ lanes, stores }: Iteration): Group[] {
  const loaded = lanes.flatMap((lane) => (lane.kind === 'load' ? [lane.cell] : []));
  return [...groupCells(loaded, false), ...groupCells([...stores.keys()], true)];
}

/** Whether a gap might lie outside the object unless one more iteration follows. */
export function readsAhead({ nest }: Iteration, { base, offset, stride, slots }: Group): boolean {
  const endsInGap = slots.at(stride.constant < 0n ? 0 : -1) === undefined;
  return endsInGap && straysOf(nest, base, offset, abs(stride.constant))?.length !== 0;
}
