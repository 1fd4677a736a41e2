/** A loop that reads and writes every field of its records. The program ends with 1 if a result is wrong. */
export function recordsProgram(type: string, count: number): string {
  const fields = Array.from({ length: count }, (_, at) => at);
  return `${type} in[${count} * 67], out[${count} * 67];
      void f(int n) {
        for (int i = 0; i < n; i++) {
          ${fields.map((at) => `out[${count} * i + ${at}] = in[${count} * i + ${(at + 1) % count}] * ${at + 3} + in[${count} * i];`).join(' ')}
        }
      }
      int main(void) {
        for (volatile int i = 0; i < ${count} * 67; i++) in[i] = i % 29;
        f(67);
        for (volatile int i = 0; i < ${count} * 67; i++) {
          int field = i % ${count}, start = i - field;
          if (out[i] != (${type}) (in[start + (field + 1) % ${count}] * (field + 3) + in[start])) return 1;
        }
      }`;
}
