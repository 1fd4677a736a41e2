// Linking and starting QEMU cost far more than a small program's run, so many programs share one executable, which
// forks for each. Only a pass is believed: a program that fails there is tried again, unchanged and alone.
import type { Platform } from '../cross/platforms';
import { compileText, execute } from '../cross/toolchain';

/** With these, one program's symbols or start-up code would reach the others. */
const MUST_RUN_ALONE = /\.(weak|comm|init_array|fini_array)\b/;

/** Its only global symbol is a new name for `main`. */
const isolated = (assembly: string, index: number) =>
  `${assembly.replace(/^\s*\.globl\s.*$/gm, '')}\n.globl batch_${index}\n.set batch_${index}, main\n`;

function driverOf(count: number): string {
  const entries = Array.from({ length: count }, (_, index) => `batch_${index}`);
  return `int fork(void), wait(int *), dup2(int, int), open(const char *, int, ...), dprintf(int, const char *, ...);
    void exit(int);
    typedef int Main(int, char **, char **);
    Main ${entries.join(', ')};
    static Main *const entries[] = {${entries.join(', ')}};
    int main(int argc, char **argv, char **environment) {
      for (int index = 0; index < ${count}; index++) {
        int status = 1;
        if (fork() == 0) {
          dup2(open("/dev/null", 1), 1);
          exit(entries[index](argc, argv, environment));
        }
        wait(&status);
        if (status == 0) dprintf(1, "%d ", index);
      }
      return 0;
    }`;
}

async function passingTogether(platform: Platform, programs: readonly string[]): Promise<string[]> {
  if (programs.length < 3) return [];
  const driver = await compileText(platform, driverOf(programs.length), []);
  const sources = [...programs.map(isolated), driver].map((text, index) => [String(index), text] as const);
  const { fault, stdout } = await execute(platform, new Map(sources));
  if (fault === undefined) return (stdout.match(/\d+/g) ?? []).map((index) => programs[Number(index)]);
  const half = programs.length >> 1;
  const first = await passingTogether(platform, programs.slice(0, half));
  return [...first, ...(await passingTogether(platform, programs.slice(half)))];
}

/** The faults of those programs that do not end with status 0, by their assembly. */
export async function faultsAmong(platform: Platform, programs: readonly string[]): Promise<Map<string, string>> {
  const sociable = programs.filter((assembly) => !MUST_RUN_ALONE.test(assembly));
  const passing = new Set(await passingTogether(platform, sociable));
  const faults = new Map<string, string>();
  for (const assembly of programs.filter((one) => !passing.has(one))) {
    const { fault } = await execute(platform, new Map([['program', assembly]]));
    if (fault !== undefined) faults.set(assembly, fault);
  }
  return faults;
}
