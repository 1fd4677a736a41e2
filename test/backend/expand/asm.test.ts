import { TARGETS, compileC, failureOf, runC } from '../../support/compile';

const SPELLINGS = {
  rv64: {
    LOAD: 'ld',
    STORE: 'sd',
    SET: 'li',
    IF_ZERO: 'beqz',
    FLOAT: 'f',
    DOUBLE: 'fadd.d %0,%1,%1',
    FIRST: 'a0',
    SECOND: 'a1',
    SAVED: 's0',
    SCRATCH: 't6',
    INCREASE: 'addi',
  },
  aarch64: {
    LOAD: 'ldr',
    STORE: 'str',
    SET: 'mov',
    IF_ZERO: 'cbz',
    FLOAT: 'w',
    DOUBLE: 'fadd %d0,%d1,%d1',
    FIRST: 'x0',
    SECOND: 'x1',
    SAVED: 'x29',
    SCRATCH: 'x16',
    INCREASE: 'add',
  },
};

const many = (count: number, make: (index: number) => string, separator = ' ') =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);

/** The body of `long f(long a, long b)`, and what it gives for 10 and 3. */
const PROGRAMS: [string, string, number][] = [
  ['outputs and inputs', 'long r; asm("sub %0,%1,%2" : "=r"(r) : "r"(a), "r"(b)); return r;', 7],
  ['a constant in a register', 'long r; asm("sub %0,%1,%2" : "=r"(r) : "r"(100000L), "r"(b)); return r;', 99997],
  ['an immediate', 'long r; asm("INCREASE %0,%1,%2" : "=r"(r) : "r"(a), "I"(5)); return r;', 15],
  ['commutative operands', 'long r; asm("INCREASE %0,%1,%2" : "=r"(r) : "%r"(5L), "I"(a)); return r;', 15],
  ['alternatives', 'long r; asm("add %0,%1,%2" : "=r,r"(r) : "r,r"(a), "I,r"(99999L)); return r;', 100009],
  ['names and +', 'asm("add %[x],%[x],%[y]" : [x] "+r"(a) : [y] "r"(b)); return a + b;', 16],
  ['a match that stays live', 'long r; asm("add %0,%0,%0" : [r] "=r"(r) : "[r]"(a)); return r + a;', 30],
  [
    'two + of one value',
    'long c = a; asm("add %0,%0,%0\\n sub %1,%1,%2" : "+&r"(a), "+r"(c) : "r"(b)); return a - c;',
    13,
  ],
  [
    'an early clobber',
    'long r; asm("SET %0,1\\n add %0,%0,%1\\n add %0,%0,%2" : "=&r"(r) : "r"(a), "r"(b)); return r;',
    14,
  ],
  [
    'memory',
    'static long g; long r; asm("LOAD %0,%1" : "=r"(r) : "m"(a)); asm("STORE %1,%0" : "=m"(g) : "r"(r + 1)); return g;',
    11,
  ],
  [
    'memory with +',
    'long t[600], r; t[599] = a; asm("LOAD %1,%0\\n add %1,%1,%1\\n STORE %1,%0" : "+m"(t[599]), "=&r"(r)); return t[599];',
    20,
  ],
  ['a value that must go to memory', 'long r; asm("LOAD %0,%1" : "=r"(r) : "m"(a + b)); return r;', 13],
  ['a struct', 'struct { long x, y; } s = {a, b}; long r; asm("LOAD %0,%1" : "=r"(r) : "m"(s)); return r;', 10],
  ['floating point', 'double r; asm("DOUBLE" : "=FLOAT"(r) : "FLOAT"(a / 4.0)); return r;', 5],
  ['a match of another type', 'long r; asm("" : "=r"(r) : "0"(a / 10.0)); return r >> 52;', 1023],
  ['narrow types', 'signed char c = -a; short s = b; asm("" : "+r"(c), "+g"(s)); return c * s;', -30],
  [
    'clobbers',
    'asm volatile("SET FIRST,0\\n SET SAVED,0\\n SET SCRATCH,0" ::: "FIRST", "SAVED", "SCRATCH", "cc", "memory"); return a + b;',
    13,
  ],
  [
    'register variables',
    'register long x asm("SECOND") = a, y asm("FIRST") = b; asm("sub SECOND,SECOND,FIRST" : "+r"(x) : "r"(y)); return x;',
    7,
  ],
  [
    'a match of a register variable',
    'register long x asm("SAVED"); asm("add SAVED,SAVED,%2" : "=r"(x) : "0"(a), "r"(b)); return x;',
    13,
  ],
  [
    'goto',
    'asm goto("IF_ZERO %0,%l[zero]" :: "r"(a) :: zero); asm goto("IF_ZERO %0,%l1" :: "r"(b - 3) :: three); zero: return 0; three: return 3;',
    3,
  ],
  [
    'goto with outputs',
    'long s = 0; top: s += a; asm goto("sub %0,%0,%1\\n IF_ZERO %0,%l3" : "+r"(a) : "r"(1L) :: end); goto top; end: return s + a;',
    55,
  ],
  ['%=', many(2, () => 'asm("IF_ZERO %0,skip%=\\n add %0,%0,%0\\nskip%=:" : "+r"(a));') + 'return a;', 40],
  [
    'more live values than registers',
    many(40, (at) => `long v${at} = a + ${at}; asm volatile("" : "+r"(v${at}));`) +
      `asm("" : ${many(14, (at) => `"+r"(v${at})`, ',')}); return ${many(40, (at) => `v${at}`, '+')};`,
    1180,
  ],
];

describe.each(TARGETS)('on %s', (target) => {
  const spelled = (text: string) => text.replace(/[A-Z_]{3,}/g, (word) => SPELLINGS[target][word]);
  test.each(PROGRAMS)('an asm has %s', async (_, body, result) => {
    const source = `__attribute__((noinline)) long f(long a, long b) { ${spelled(body)} }
      int main(void) { return f(10, 3) != ${result}; }`;
    for (const level of ['0', '2'] as const) expect(failureOf(await runC(source, target, level))).toBe('');
  });
});

test('a template keeps its text, and a basic one its percent signs', async () => {
  const { assembly } = await compileC('void f(void) { asm("# 1%% %{%|%} %c0 %n0" :: "i"(4)); asm("# 2%% %0"); }');
  expect(assembly).toContain('# 1% {|} 4 -4');
  expect(assembly).toContain('# 2%% %0');
});

test('"cc" clobbers the flags of a target that has them', async () => {
  const source = 'void f(void) { asm("" ::: "cc"); }';
  expect((await compileC(source, 'aarch64', '0', { dump: 'expand' })).dump).toMatch(/clobber \(reg:CC/);
  expect((await compileC(source, 'rv64', '0', { dump: 'expand' })).dump).not.toMatch(/clobber/);
});

/** The statement has `^` before the place of its error. */
test.each([
  ['asm("" : "=r,m"(a) : ^"r"(b));', 'this constraint has 1 alternative, but the first has 2'],
  ['asm("" : [x] "=r"(a) : [^x] "r"(b));', "this asm has two operands named 'x'"],
  ['asm goto("" :: [end] "r"(b) :: ^end); end:;', "this asm has two operands named 'end'"],
  ['asm(^"%[valeu]" :: [value] "r"(b));', "this asm has no operand named 'valeu'; did you mean 'value'?"],
  ['asm(^"%1" :: "r"(b));', "'%1' is out of range: this asm has 1 operand, numbered from 0"],
  ['asm(^"5%" :: "r"(b));', "'%' in this template names no operand; a percent sign is written '%%'"],
  ['asm("" :: ^"rW"(b));', "rv64 has no constraint 'W'"],
  ['asm("" ::: ^"memroy");', "rv64 has no register 'memroy'; did you mean 'memory'?"],
  ['asm("" : ^"r"(a));', "the constraint of an output must have one '=' or '+'"],
  ['asm("" :: ^"=r"(a));', "the constraint of an input cannot have '='"],
  ['asm("" :: ^"&r"(a));', "the constraint of an input cannot have '&'"],
  ['asm("" : "=r"(a), ^"=0"(b));', 'only an input can match another operand'],
  ['asm("" : "=r"(a) : ^"1"(b));', 'an input can only match an output, and operand 1 is none'],
  ['asm("" : "+r"(a) : ^"0"(b));', "operand 0 has '+', so it already has an input"],
  ['asm("" : "=m"(a) : ^"0"(b));', 'operand 0 allows no register, so it cannot be matched'],
  ['asm("" : "=r"(a) : "0"(a), ^"0"(b));', 'an earlier input already matches operand 0'],
  ['asm("" :: "r"(a), ^"%r"(b));', "'%' lets an operand change places with the next, but this is the last"],
  ['register long x asm("a3") = a; asm("" :: "r"(x) : ^"x13");', "'x13' is clobbered, but it holds an operand"],
  ['^asm("" :: "f"((char)a));', 'no choice of registers meets the constraints of this asm'],
  ['asm("" ::: ^"sp");', 'an asm cannot clobber the stack pointer'],
  ['asm("" :: "I"(^5000));', "the constant 5000 does not meet the constraint 'I'"],
  ['asm("" :: "i"(^a));', "this operand is no constant, and so does not meet the constraint 'i'"],
  [
    'struct { long x[3]; } s; asm("" :: "r"(^s));',
    "an array, struct or union can only be in memory, and so does not meet the constraint 'r'",
  ],
  ['^asm("" :: "I,r"(a), "r,I"(b));', 'the operands of this asm meet none of its alternatives'],
  ['register long x asm(^"t6"); asm("" : "=r"(x));', "'t6' is set aside on rv64, so it cannot hold a variable"],
  ['register long x asm("a3") = a; asm("" :: "f"(^x));', "the register 'a3' does not meet the constraint 'f'"],
  [
    'register long x asm("a3"), y asm("a3") = a; asm("" : "=&r"(x) : "r"(^y));',
    "operands 0 and 1 cannot both be in 'a3'",
  ],
  [
    'register long x asm("a3"), y asm("a4") = a; asm("" : "=r"(x) : "0"(^y));',
    'this operand must match operand 0, which cannot be in the same register',
  ],
  ['long v[a]; ^asm("" :: "r"(v) : "s0");', "an asm cannot take 's0' in a function whose frame grows as it runs"],
  [
    `^asm("" :: ${many(31, () => '"r"(a)', ',')});`,
    "an asm may have at most 30 operands and labels, and one with '+' counts twice",
  ],
  [
    `^asm("" :: ${many(30, (at) => `"r"(a + ${at})`, ',')});`,
    'no choice of registers meets the constraints of this asm',
  ],
])('%s is refused', async (statement, expected) => {
  const { diagnostics } = await compileC(`void f(long a, long b) {\n${statement.replace('^', '')}\n}`);
  expect(diagnostics.map(({ line, column, message }) => [line, column, message])).toEqual([
    [2, statement.indexOf('^') + 1, expected],
  ]);
});
