// The ports whose code is compiled and run.

export interface Platform {
  port: 'riscv' | 'aarch64';
  /** machgen's own description of the same machine. */
  target: string;
  triple: string;
  emulator: string;
  /** Makes GCC schedule for `cpu`. */
  tuning: string;
  /** The core on which schedules are compared with GCC's. */
  cpu: string;
  /** Cores on which rescheduled code must only run. The torture suite takes the first. */
  otherCpus: readonly string[];
  defines: Readonly<Record<string, string>>;
  mcaFlags: readonly string[];
  /** Matches an instruction that may transfer control. */
  transfer: RegExp;
}

export const RISCV: Platform = {
  port: 'riscv',
  target: 'rv64',
  triple: 'riscv64-linux-gnu',
  emulator: 'qemu-riscv64',
  tuning: '-mtune=sifive-7-series',
  cpu: 'sifive_7',
  otherCpus: ['generic'],
  defines: { TARGET_64BIT: '1' },
  mcaFlags: ['-mtriple=riscv64', '-mcpu=sifive-u74'],
  transfer: /^(b(eq|ne|lt|ge|gt|le)\w*|j|jr|jalr?|call|tail|ret)\b/,
};

export const AARCH64: Platform = {
  port: 'aarch64',
  target: 'aarch64',
  triple: 'aarch64-linux-gnu',
  emulator: 'qemu-aarch64',
  tuning: '-mcpu=cortex-a53',
  cpu: 'cortexa53',
  otherCpus: ['cortexa57', 'thunderx', 'xgene1'],
  defines: {},
  mcaFlags: ['-mtriple=aarch64', '-mcpu=cortex-a53'],
  transfer: /^(b|br|bl|blr|ret|[ct]bn?z|b\.?(eq|ne|c[sc]|h[si]|l[oste]|mi|pl|v[sc]|g[et]))\b/,
};

export const PLATFORMS: readonly Platform[] = [RISCV, AARCH64];

/** The platforms that `--port` leaves. A suite with none would pass without having tested anything. */
export function platformsAmong(ports: readonly string[] | undefined): Platform[] {
  const chosen = PLATFORMS.filter(({ port }) => ports?.includes(port) ?? true);
  if (chosen.length === 0) throw new Error(`it runs only on ${PLATFORMS.map(({ port }) => port).join(' and ')}`);
  return chosen;
}
