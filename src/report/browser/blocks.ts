// Unpacks the page's data, a block at a time.
import type { Blocks, Expansion } from '../model';

const unpacked = new Map<string, Promise<unknown>>();

function inflate(base64: string): Promise<unknown> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Response(new Response(bytes).body!.pipeThrough(new DecompressionStream('deflate-raw'))).json();
}

export function block<Name extends keyof Blocks>(name: Name): Promise<Blocks[Name]> {
  if (!unpacked.has(name)) unpacked.set(name, inflate(document.getElementById(`block-${name}`)!.textContent));
  return unpacked.get(name) as Promise<Blocks[Name]>;
}

export async function expansionOf(code: number): Promise<Expansion> {
  const starts = Array.from(document.querySelectorAll('[id^="block-expansions-"]'), ({ id }) =>
    Number(id.split('-')[2]),
  );
  const start = starts.findLast((first) => first <= code)!;
  return (await block(`expansions-${start}`))[code - start];
}
