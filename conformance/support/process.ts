import { spawn } from 'node:child_process';

interface RunOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** An open file that takes the stream, in place of the result. */
  stdout?: number;
  stderr?: number;
  /** How to read the streams. GCC's generators copy bytes through, so they need `latin1`. */
  encoding?: BufferEncoding;
  /** Milliseconds after which the program is killed. */
  timeout?: number;
}

export interface Finished {
  /** Null if a signal ended the program. */
  status: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
}

export function run(command: string, args: readonly string[], options: RunOptions = {}): Promise<Finished> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, {
      cwd: options.cwd,
      env: { ...process.env, ...options.env },
      stdio: ['ignore', options.stdout ?? 'pipe', options.stderr ?? 'pipe'],
    });
    const timer = options.timeout === undefined ? undefined : setTimeout(() => child.kill('SIGKILL'), options.timeout);
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    const text = (chunks: Buffer[]) => Buffer.concat(chunks).toString(options.encoding);
    child.stdout?.on('data', (chunk: Buffer) => stdout.push(chunk));
    child.stderr?.on('data', (chunk: Buffer) => stderr.push(chunk));
    child.on('error', (error) => {
      clearTimeout(timer);
      reject(new Error(`cannot run ${command}: ${error.message}`));
    });
    child.on('close', (status, signal) => {
      clearTimeout(timer);
      resolve({ status, signal, stdout: text(stdout), stderr: text(stderr) });
    });
  });
}

/** Like `run`, but any status other than 0 is an error. */
export async function runChecked(command: string, args: readonly string[], options?: RunOptions): Promise<Finished> {
  const finished = await run(command, args, options);
  if (finished.status === 0) return finished;
  const ending = finished.signal ?? `status ${finished.status}`;
  throw new Error(`${command} ended with ${ending}\n${finished.stderr}`.trimEnd());
}

export function hasCommand(command: string): Promise<boolean> {
  return run(command, ['--version']).then(
    ({ status }) => status === 0,
    () => false,
  );
}
