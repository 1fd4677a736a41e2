// RTL as the generated modules and their consumers see it.

/** As the code's format says: `(reg:SI 5)` has `[5]`, `(const_int 5)` has `[5n]`, `(unspec [x] 7)` has `[[x], 7]`. */
export type RtlField = Rtl | readonly Rtl[] | string | number | bigint;

export interface Rtl {
  readonly code: string;
  /** `VOID`, `SI`, … */
  readonly mode: string;
  readonly fields: readonly RtlField[];
  /** The letters after slashes in a dump: `v` on a volatile `mem`, `u` on a read-only one, `f` on a pointer. */
  readonly flags?: string;
  /** What a dump adds: the name of a register, or the attributes in square brackets of a `mem`. */
  readonly remark?: string;
}

/** What cannot be worked out without the compiler's C, with the name of a macro or function that it depends on. */
export interface Unknown {
  readonly unknown: string;
}

export type Truth = boolean | Unknown;
