// Finds what earlier reservations leave of each one's test, for any insn that could be written.
import type { Description } from '../../description/description';
import { rtxAt, textAt, withField, type Rtx } from '../../rtl/rtx';
import { sortedSet } from '../../tables/coverage/decisions';
import { plainListOf } from '../../tables/coverage/evaluation';
import { hullOf, intersect, meets, TestSpace, type Cube } from './cubes';

interface ShadowedValue {
  /** The `eq_attr` that lists it. */
  readonly test: Rtx;
  readonly value: string;
  readonly takers: readonly number[];
}

type Shadow =
  | { readonly kind: 'never holds' }
  | { readonly kind: 'whole'; readonly takers: readonly number[] }
  /** Perhaps none. */
  | { readonly kind: 'values'; readonly values: readonly ShadowedValue[] };

interface Claim {
  readonly reservation: number;
  readonly cube: Cube;
}

/** Comparisons of cubes, for a whole description and for one question. Past either, nothing is called shadowed. */
const MAX_STEPS = 20_000_000;
const MAX_STEPS_AT_ONCE = 50_000;

const known = new WeakMap<Description, Shadow[]>();

/** By reservation. */
export function shadowsOf(description: Description): readonly Shadow[] {
  if (!known.has(description)) {
    const finder = new ShadowFinder(new TestSpace(description));
    known.set(
      description,
      description.pipeline.reservations.map(({ condition }, reservation) => finder.next(condition, reservation)),
    );
  }
  return known.get(description)!;
}

/** The `eq_attr`s that ask for a value rather than rule one out. */
const listsIn = (test: Rtx): Rtx[] =>
  test.code === 'and' || test.code === 'ior'
    ? [0, 1].flatMap((field) => listsIn(rtxAt(test, field)))
    : test.code === 'eq_attr' && plainListOf(test)
      ? [test]
      : [];

class ShadowFinder {
  /** By the cores that they are for. Most tests are for other cores, or lie outside the hull of all before them. */
  private readonly claims = new Map<bigint, { hull: Cube; readonly members: Claim[] }>();
  private steps = MAX_STEPS;

  constructor(private readonly space: TestSpace) {}

  next(condition: Rtx, reservation: number): Shadow {
    const cubes = this.space.cubesOf(condition);
    if (cubes.length === 0) return { kind: 'never holds' };
    const rivals = this.rivalsOf(cubes);
    for (const cube of cubes) {
      const cores = this.coresOf(cube);
      const group = this.claims.get(cores) ?? { hull: cube, members: [] };
      group.hull = hullOf(group.hull, cube);
      group.members.push({ reservation, cube });
      this.claims.set(cores, group);
    }
    if (rivals.length === 0) return { kind: 'values', values: [] };
    const takers = this.takersOf(cubes, rivals);
    if (takers) return { kind: 'whole', takers };

    const values = listsIn(condition).flatMap((test) =>
      [...plainListOf(test)!].flatMap((value) => {
        const part = intersect(cubes, this.space.cubesOf(withField(test, 1, value)));
        const takers = part.length > 0 && this.takersOf(part, rivals);
        return takers ? { test, value, takers } : [];
      }),
    );
    const seen = new Set<string>();
    const isNew = ({ test, value }: ShadowedValue): boolean => seen.size < seen.add(`${textAt(test, 0)} ${value}`).size;
    return { kind: 'values', values: values.filter(isNew) };
  }

  private coresOf(cube: Cube): bigint {
    return cube.get(this.space.coreVariable ?? '') ?? -1n;
  }

  private rivalsOf(cubes: readonly Cube[]): Claim[] {
    const own = cubes.reduce((mask, cube) => mask | this.coresOf(cube), 0n);
    const rivals: Claim[] = [];
    for (const [cores, { hull, members }] of this.claims) {
      if (this.steps-- < 0) return [];
      if ((cores & own) === 0n || !cubes.some((cube) => meets(cube, hull))) continue;
      this.steps -= members.length * cubes.length;
      for (const claim of members) if (cubes.some((cube) => meets(cube, claim.cube))) rivals.push(claim);
    }
    // Those that ask least beyond what this test does come first, so that a message names few, and the right ones.
    const variables = new Set(cubes.flatMap((cube) => [...cube.keys()]));
    const beyond = ({ cube }: Claim): number => [...cube.keys()].filter((variable) => !variables.has(variable)).length;
    return rivals.sort((a, b) => beyond(a) - beyond(b) || a.reservation - b.reservation);
  }

  /** The rivals that share these cubes out among them; nothing if a piece is left. */
  private takersOf(cubes: readonly Cube[], rivals: readonly Claim[]): number[] | undefined {
    const takers: number[] = [];
    const pieces = cubes.map((cube) => ({ cube, from: 0 }));
    const floor = Math.max(0, this.steps - MAX_STEPS_AT_ONCE);
    for (let piece = pieces.pop(); piece; piece = pieces.pop()) {
      let at = piece.from;
      while (at < rivals.length && !meets(piece.cube, rivals[at].cube)) at++;
      this.steps -= at - piece.from + 1;
      if (at === rivals.length || this.steps < floor) return undefined;
      takers.push(rivals[at].reservation);
      for (const cube of this.space.subtract(piece.cube, rivals[at].cube)) pieces.push({ cube, from: at + 1 });
    }
    return sortedSet(takers);
  }
}
