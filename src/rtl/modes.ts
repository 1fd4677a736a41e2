// What a mode's name says of it. A description does not define its modes, so these are the conventional meanings.

const INTEGER_SIZES = { BI: 1, QI: 1, HI: 2, SI: 4, DI: 8, TI: 16, OI: 32, CI: 48, XI: 64 };
/** `XF` takes 12 or 16 bytes by the ABI. The greater is the safe one for overlaps. */
const FLOAT_SIZES = { HF: 2, BF: 2, SF: 4, DF: 8, XF: 16, TF: 16, KF: 16, IF: 16, SD: 4, DD: 8, TD: 16 };
const SCALAR_SIZES: ReadonlyMap<string, number> = new Map(Object.entries({ ...INTEGER_SIZES, ...FLOAT_SIZES }));
const FLOAT_MODES = new Set(Object.keys(FLOAT_SIZES));
const CONDITION_CODE_SIZE = 4;
/** A name with more, or with none, is taken as a mode that only one port knows. */
const MOST_LANES = 4096;

interface Shape {
  readonly element: string;
  /** Absent for a scalable vector. */
  readonly count: number | undefined;
}

const shapes = new Map<string, Shape>();

function shapeOf(mode: string): Shape {
  let shape = shapes.get(mode);
  if (!shape) shapes.set(mode, (shape = readShape(mode)));
  return shape;
}

function readShape(mode: string): Shape {
  // `V2x4SI` is a tuple of two vectors.
  const vector = /^V(Nx)?(?:(\d+)x)?(\d+)([A-Z]+)$/.exec(mode);
  if (vector) {
    const count = Number(vector[2] ?? 1) * Number(vector[3]);
    return { element: vector[4], count: !vector[1] && count >= 1 && count <= MOST_LANES ? count : undefined };
  }
  if (/^C[QHSDT]I$/.test(mode)) return { element: mode.slice(1), count: 2 };
  if (/^[HBSDXTKI]C$/.test(mode)) return { element: `${mode[0]}F`, count: 2 };
  return { element: mode, count: 1 };
}

/** In bytes. Absent for `BLK`, `VOID`, scalable vectors and modes that only one port knows. */
export function modeSize(mode: string): number | undefined {
  const scalar = SCALAR_SIZES.get(mode);
  if (scalar !== undefined) return scalar;
  if (mode.startsWith('CC')) return CONDITION_CODE_SIZE;
  const { element, count } = shapeOf(mode);
  const size = SCALAR_SIZES.get(element);
  if (size === undefined || count === undefined) return undefined;
  return element === 'BI' ? Math.ceil(count / 8) : size * count;
}

/** Of a vector with a fixed number of lanes, the mode of each and their count. */
export function lanesOf(mode: string): { readonly element: string; readonly count: number } | undefined {
  if (mode[0] !== 'V') return undefined;
  const { element, count } = shapeOf(mode);
  return count !== undefined && SCALAR_SIZES.has(element) ? { element, count } : undefined;
}

export const isVectorMode = (mode: string): boolean => mode !== 'VOID' && lanesOf(mode) !== undefined;

/** Scalar, complex or vector. */
export const isFloatMode = (mode: string): boolean => FLOAT_MODES.has(shapeOf(mode).element);
