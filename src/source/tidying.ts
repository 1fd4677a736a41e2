// For work that puts temporary files on the disk.

/** Runs `work`, and calls `tidy` if an interrupt cuts it short, which skips its `finally` blocks. */
export type InterruptGuard = <Result>(work: () => Result, tidy: () => void) => Result;

// The library leaves signals to the program that it is part of.
let guard: InterruptGuard = (work) => work();

export const setInterruptGuard = (given: InterruptGuard): void => void (guard = given);

/** `tidy` follows `work` however that ends. `work` must not wait on a pipe or a device, since Ctrl-C could not end it. */
export function withTidying<Result>(work: () => Result, tidy: () => void): Result {
  return guard(() => {
    try {
      return work();
    } finally {
      tidy();
    }
  }, tidy);
}
