// What holds for each command that `machgen --help` lists. The folder's name has a space and an accent, as ever.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, readlinkSync, renameSync, symlinkSync } from 'node:fs';
import { MACHGEN } from '../support/cli';
import { shellWorkspace } from '../support/shell';

const PROGRAM = 'int a[64];\nint main(void) { for (int i = 0; i < 64; i++) a[i] = i; return puts("done") < 0; }\n';
const { run, sh, folder, path, write, env } = shellWorkspace({ 'code.c': PROGRAM });
const commands = [
  ...run('--help')
    .stdout.split('Commands:')[1]
    .matchAll(/^ {2}(\w+) .* {2}/gm),
]
  .map(([, name]) => name)
  .filter((name) => name !== 'help');

const OWN = 'mön cœur 核';
const [CORE, SAMPLE, CODE] = ['cœur un.md', 'échantillon un.s', 'mön code.c'].map((name) => `${OWN}/${name}`);

beforeAll(async () => {
  write(CODE, PROGRAM);
  await sh(`machgen init mycore && cp mycore/* '${OWN}'`);
  renameSync(path(`${OWN}/sample.s`), path(SAMPLE));
  renameSync(path(`${OWN}/core.md`), path(`${OWN}/pièce 1.md`));
  write(CORE, '(include "pièce 1.md")');
  await sh('git init -q && git add . && git commit -qm start');
});

test('the list of commands was read', () => expect(commands).toEqual(expect.arrayContaining(['init', 'lsp', 'loops'])));

test.each(['', ...commands])('machgen %s --help ends with an example that works', async (command) => {
  const example = /\nExample:\n((?: {2}machgen .*\n)+)$/.exec(run(...(command ? [command] : []), '--help').stdout)?.[1];
  expect(example).toContain(`machgen ${command}`);
  // A language server whose input ends without a request to shut down must give status 1.
  expect(await sh(`set -e; rm -rf newcore\n${example}`)).toMatchObject({ status: command === 'lsp' ? 1 : 0 });
});

/** Each prints something, and writes the files of its second list. */
const CALLS: Record<string, [words: string[], written?: string[]]> = {
  init: [['init', `${OWN}/néw one`], ['néw one']],
  generate: [
    ['generate', CORE, '-o', `${OWN}/tablés 1`, '--depfile', `${OWN}/dép 1.d`, '--stats'],
    ['tablés 1', 'dép 1.d'],
  ],
  genautomata: [['genautomata', CORE]],
  check: [['check', CORE, '--json']],
  diff: [['diff', `HEAD:${CORE}`, CORE, '--on', SAMPLE, '--json']],
  cache: [['cache']],
  lsp: [['lsp', '--root', CORE]],
  report: [['report', CORE, '-o', '-', '--dot', `${OWN}/gräphs 1`], ['gräphs 1']],
  schedule: [
    ['schedule', SAMPLE, '-t', CORE, '-o', `${OWN}/fäst 1.s`, '--html', `${OWN}/päge 1.html`],
    ['fäst 1.s', 'päge 1.html'],
  ],
  compile: [['compile', CODE, '-t', 'rv64', '-o', `${OWN}/cöde 1.s`, '--dump', 'final'], ['cöde 1.s']],
  run: [['run', CODE, '-t', 'rv64', '-q', '--write-profile', `${OWN}/pröfile 1.json`]],
  loops: [['loops', CODE, '-t', 'rv64', '--emit-c', `${OWN}/löops 1.c`], ['löops 1.c']],
};

const framed = (message: object) => {
  const text = JSON.stringify({ jsonrpc: '2.0', ...message });
  return `Content-Length: ${text.length}\r\n\r\n${text}`;
};

/** Its standard input stays open, so only the closed pipe can end a command that would go on. */
async function intoClosedPipe(words: string[]) {
  const child = spawn(process.execPath, [MACHGEN, ...words], {
    cwd: folder,
    env,
    timeout: 60_000,
    killSignal: 'SIGKILL',
  });
  child.stdout.destroy();
  if (words[0] === 'lsp') child.stdin.write(framed({ id: 1, method: 'initialize', params: { capabilities: {} } }));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const [status] = await once(child, 'close');
  return { status, stderr };
}

test.each(commands)('%s takes names with spaces and accents, and is quiet when its pipe closes', async (command) => {
  const [words, written = []] = CALLS[command];
  expect(await intoClosedPipe(words)).toEqual({ status: 0, stderr: '' });
  expect(readdirSync(path(OWN))).toEqual(expect.arrayContaining(written));
});

test('a depfile gives such names as make reads them', () => {
  run('generate', CORE, '-o', 'tablés 2', '--depfile', 'dép 2.d');
  const rules = readFileSync(path('dép 2.d'), 'utf8');
  expect(rules).toContain('tablés\\ 2/insns.ts');
  expect(rules).toContain(': mön\\ cœur\\ 核/cœur\\ un.md mön\\ cœur\\ 核/pièce\\ 1.md\n');
});

test('a closed pipe ends what would go on for ever', async () => {
  write('yes.c', 'int main(void) { for (;;) puts("y"); }');
  expect(await intoClosedPipe(['run', 'yes.c', '-t', 'rv64'])).toEqual({ status: 0, stderr: '' });
  expect(await intoClosedPipe(['check', CORE, '--json', '--watch'])).toMatchObject({ status: 0 });
});

test('the timeline has colour only on a terminal, and there not under NO_COLOR', async () => {
  // The tests have no terminal, so this makes the pipe answer as one.
  write(
    'terminal.js',
    "Object.assign(process.stdout, { isTTY: true, hasColors: require('tty').WriteStream.prototype.hasColors, getColorDepth: require('tty').WriteStream.prototype.getColorDepth });",
  );
  const hasColour = async (settings: string) => {
    const schedule = 'machgen schedule mycore/sample.s -t mycore/core.md';
    const { output } = await sh(`unset CI FORCE_COLOR NO_COLOR; TERM=xterm ${settings} ${schedule}`);
    expect(output).toContain('squares');
    return output.includes('\x1b[');
  };
  const terminal = "NODE_OPTIONS='-r ./terminal.js'";
  expect(await Promise.all([terminal, `${terminal} NO_COLOR=1`, ''].map(hasColour))).toEqual([true, false, false]);
});

test('an output that is a link stays one, and the text goes where it leads', async () => {
  write('log', 'earlier\n');
  symlinkSync('linked/new.s', path('dangling.s'));
  symlinkSync('log', path('to-log'));
  symlinkSync('circle', path('circle'));
  const schedule = 'machgen schedule mycore/sample.s -t mycore/core.md';
  // The shell has `log` open, as it has the file behind /dev/stdout.
  await sh(`${schedule} -o dangling.s; ${schedule} -o to-log >> log`);
  expect(['dangling.s', 'to-log'].map((name) => readlinkSync(path(name)))).toEqual(['linked/new.s', 'log']);
  expect(readFileSync(path('linked/new.s'), 'utf8')).toContain('squares:');
  expect(readFileSync(path('log'), 'utf8')).toMatch(/^earlier\n[^]*squares:[^]*total: /);
  expect(await sh(`${schedule} -o circle`)).toEqual({
    status: 1,
    output: expect.stringMatching(/^circle:1:1: error: /),
  });
});
