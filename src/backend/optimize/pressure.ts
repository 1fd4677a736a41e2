// A rough count of the registers that a loop leaves free.
import { isFloatMode, isVectorMode } from '../../rtl/modes';
import type { Rtl } from '../../runtime/rtl';
import type { Machine } from '../machine/machine';
import type { Loop } from './loops';

/** For the values within one expression, and those that only pass through the loop. */
const RESERVED = 6;
const RESERVED_OF_CALL_SAVED = 2;

interface Room {
  /** Says whether there was a register for it. */
  take(pseudo: Rtl): boolean;
}

export class Pressure {
  /** Integer registers, then the others. */
  private readonly files: readonly (readonly number[])[];
  /** By loop: the pseudos that last through it or through one within it. */
  private readonly lasting = new Map<Loop, Set<Rtl>[]>();

  constructor(private readonly machine: Machine) {
    const general = machine.constraints.of('r').choices[0].registers;
    this.files = [true, false].map((isGeneral) =>
      machine.registers.allocatable.filter((number) => general.has(number) === isGeneral),
    );
  }

  /** Loops are given from the inside out. */
  roomIn(loop: Loop, kept: ReadonlySet<Rtl>, hasCalls: boolean): Room {
    const fileOf = ({ mode }: Rtl): number =>
      (isFloatMode(mode) || isVectorMode(mode)) && this.files[1].length > 0 ? 1 : 0;
    const limits = this.files.map((file) =>
      hasCalls
        ? file.filter((number) => this.machine.registers.callSaved.has(number)).length - RESERVED_OF_CALL_SAVED
        : file.length - RESERVED,
    );
    const inner = this.lasting.get(loop) ?? [];
    const own = this.files.map(() => new Set<Rtl>());
    if (loop.parent)
      this.lasting
        .set(loop.parent, this.lasting.get(loop.parent) ?? [])
        .get(loop.parent)!
        .push(...own);
    for (const pseudo of kept) own[fileOf(pseudo)].add(pseudo);
    // Of the loops within, only the fullest counts.
    own.forEach((pseudos, file) => {
      const fullest = inner.reduce(
        (most, some, index) => (index % 2 === file && some.size > most.size ? some : most),
        new Set<Rtl>(),
      );
      for (const pseudo of fullest) pseudos.add(pseudo);
    });
    return {
      take: (pseudo) => {
        const pseudos = own[fileOf(pseudo)];
        return pseudos.has(pseudo) || (pseudos.size < limits[fileOf(pseudo)] && !!pseudos.add(pseudo));
      },
    };
  }
}
