// The loads and stores of groups.
import { INT } from '../../../c/meaning/basic-types';
import { evaluate } from '../../../c/meaning/nodes';
import type { Expression, Place } from '../../../c/tree';
import { vectorOf, type Type, type VectorType } from '../../../c/types';
import type { Affine } from '../../integer/affine';
import { lowestOffset } from '../memory/alignment';
import type { Cell } from '../memory/cells';
import { cellsOf, type Group } from '../memory/groups';
import type { Counters } from './counters';
import { deinterleave, interleave, reverse } from './permute';
import type { VectorCode, Vectors } from './vector-code';

export class Transfers {
  constructor(
    private readonly code: VectorCode,
    private readonly counters: Counters,
    private readonly aligned: ReadonlySet<Group>,
  ) {}

  load(group: Group): Map<Cell, Vectors> {
    const { code } = this;
    const [first] = cellsOf(group);
    const type = code.typeOf(first.type);
    if (group.isScattered) return new Map([[first, code.each(type, (index) => this.loadLanes(group, type, index))]]);
    const length = (code.factor / type.count) * group.slots.length;
    const run = Array.from({ length }, (_, index) => this.read(this.vectorAt(group, type, index), type));
    const slotOf = deinterleave(code, run, group.slots.length);
    const vectorsOf = (cell: Cell): Vectors =>
      this.directed(
        group,
        this.sorting('load', group, type, () => slotOf(group.slots.indexOf(cell))),
      ).map((vector) => code.view(vector, code.typeOf(cell.type)));
    return new Map(cellsOf(group).map((cell) => [cell, vectorsOf(cell)]));
  }

  /** With the values of each slot. */
  store(group: Group, slots: readonly Vectors[]): void {
    const { code } = this;
    const type = slots[0][0].type as VectorType;
    if (group.isScattered) {
      for (let lane = 0; lane < code.factor; lane++) {
        const value = code.body.extract(slots[0][Math.floor(lane / type.count)], lane % type.count);
        this.write(this.elementAt(group, type, lane), value);
      }
      return;
    }
    const alike = slots.map((vectors) => this.directed(group, vectors).map((vector) => code.view(vector, type)));
    this.sorting('store', group, type, () => interleave(code, alike)).forEach((vector, index) =>
      this.write(this.vectorAt(group, type, index), vector),
    );
  }

  private sorting(access: 'load' | 'store', { slots }: Group, type: VectorType, permute: () => Vectors): Vectors {
    const { code } = this;
    const integers = vectorOf(code.builder.types.ofSize(type.element.size, true), type.count);
    return code.body.absorbedBy(`vec_${access}_fields${slots.length}${code.modeOf(integers)}`, permute);
  }

  /** The order of iterations as that of addresses, or back. */
  private directed({ stride }: Group, vectors: Vectors): Vectors {
    return stride.constant < 0n ? reverse(this.code, vectors) : vectors;
  }

  private loadLanes(group: Group, type: VectorType, index: number): Expression {
    const { body, builder } = this.code;
    const mode = this.code.modeOf(type);
    const element = (lane: number): Expression =>
      this.read(this.elementAt(group, type, index * type.count + lane), type.element);
    let vector = body.apply(`vec_duplicate${mode}`, [element(0)], type);
    for (let lane = 1; lane < type.count; lane++)
      vector = body.apply(`vec_set${mode}`, [vector, element(lane), builder.constant(lane, INT)], type);
    return vector;
  }

  private vectorAt(group: Group, type: VectorType, index: number): Place {
    const offset = lowestOffset(group, this.code.factor).plus(BigInt(index * type.size));
    return this.placeAt(group, offset, this.aligned.has(group) ? type : { ...type, alignment: 1 });
  }

  private elementAt(group: Group, { element }: VectorType, lane: number): Place {
    return this.placeAt(group, group.offset.plus(group.stride.times(BigInt(lane))), element);
  }

  private placeAt({ base, stride }: Group, offset: Affine, type: Type): Place {
    return {
      kind: 'dereference',
      pointer: this.counters.address(base, offset, stride, type),
      type,
      span: this.code.span,
    };
  }

  private moveOf({ type }: Place): string {
    return `${type.alignment ? 'movmisalign' : 'mov'}${this.code.modeOf(type)}`;
  }

  private read(place: Place, type: Type): Expression {
    const value = this.code.body.keep(place, type);
    this.code.body.record({ pattern: this.moveOf(place), access: 'load' }, [], value);
    return value;
  }

  private write(place: Place, value: Expression): void {
    const { body, span } = this.code;
    body.statements.push(evaluate({ kind: 'assign', place, value, yieldsOld: false, type: value.type, span }));
    body.record({ pattern: this.moveOf(place), access: 'store' }, [value]);
  }
}
