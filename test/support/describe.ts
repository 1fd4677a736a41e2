import { loadModule } from '../../conformance/load';
import { check, generate } from '../../src';

/** A description's text, or several files by path of which `main.md` is read. */
type Sources = string | Uint8Array | Record<string, string>;

function optionsFor(sources: Sources, more = {}) {
  const files = new Map(
    Object.entries(typeof sources === 'string' || ArrayBuffer.isView(sources) ? { 'main.md': sources } : sources),
  );
  return { jobs: 1, readFile: (path) => files.get(path), ...more };
}

export async function filesOf(sources: Sources, more = {}) {
  const { files, diagnostics } = await generate(['main.md'], optionsFor(sources, more));
  expect(
    diagnostics.filter(({ severity }) => severity === 'error').map(({ line, message }) => `${line}: ${message}`),
  ).toEqual([]);
  return files;
}

export const moduleOf = async (name: string, sources: Sources, more = {}) =>
  loadModule((await filesOf(sources, more)).get(name));

/** Without the placeholder. */
export const insnsOf = async (sources: Sources, more = {}) =>
  (await moduleOf('insns.ts', sources, more)).insns.slice(1);

export const namesOf = async (sources: Sources, more = {}) => (await insnsOf(sources, more)).map(({ name }) => name);

export const diagnosticsOf = (sources: Sources) => check(['main.md'], optionsFor(sources));

export const messagesOf = async (sources: Sources) =>
  (await diagnosticsOf(sources)).map(
    ({ line, column, severity, message }) => `${line}:${column}: ${severity}: ${message}`,
  );
