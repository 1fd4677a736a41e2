// A case must end in a result or a located message.
import type { Diagnostic } from '../machgen';
import type { Case, Fault, Step, Verdict } from './case';
import { follow } from './follow';

/** What JavaScript prints for a value that nobody meant to print. */
const LEAK = /\[object \w+\]|\[native code\]|\bNaN\b|\bundefined(?! \w)\b/;

const withoutParticulars = (text: string): string => text.replace(/'[^']*'|"[^"]*"|\(.*|-?\d+/g, '_').slice(0, 120);

function faultOfMessage({ message, file, line, column }: Diagnostic): string | undefined {
  if (message.includes('bug in machgen')) return 'a failed proof';
  const isPlace = (count: number) => Number.isInteger(count) && count >= 1;
  return file === '<built-in>' || !isPlace(line) || !isPlace(column) ? 'a message without a place' : undefined;
}

function faultOfStep({ diagnostics, hasResult, printed = '' }: Step, input: string): Fault | undefined {
  for (const diagnostic of diagnostics) {
    const fault = faultOfMessage(diagnostic);
    if (fault) return { kind: `${fault}: ${withoutParticulars(diagnostic.message)}`, detail: diagnostic.message };
  }
  for (const text of [printed, ...diagnostics.map(({ message }) => message)]) {
    const leak = LEAK.exec(text);
    if (!leak || input.replaceAll('\0', '').toLowerCase().includes(leak[0].toLowerCase())) continue;
    const detail = text.slice(Math.max(leak.index - 60, 0), leak.index + 60);
    return { kind: `${leak[0]} in ${text === printed ? 'a result' : withoutParticulars(text)}`, detail };
  }
  if (hasResult || diagnostics.some(({ severity }) => severity === 'error')) return undefined;
  return { kind: 'neither a result nor an error' };
}

function faultOfCrash(error: unknown): Fault {
  const { message = String(error), stack = '' } = error as Partial<Error>;
  const places = Array.from(stack.matchAll(/\bdist\/([\w/-]+)\.js:\d+/g));
  // Where the stack ends is chance, so an overflow is known by the file that fills it.
  const often = (file: string) => places.filter((place) => place[1] === file).length;
  const place = message.includes('call stack')
    ? places.map((found) => found[1]).sort((a, b) => often(b) - often(a) || a.localeCompare(b))[0]
    : places[0]?.[0];
  return {
    kind: `${withoutParticulars(message)} at ${place}`,
    detail: [message.slice(0, 300), ...stack.split('\n').slice(1, 12)].map((line) => line.slice(0, 300)).join('\n'),
  };
}

export async function judge(trial: Case, scratch: string): Promise<Verdict> {
  Error.stackTraceLimit = 40;
  try {
    let hasResult = false;
    for await (const step of follow(trial, scratch)) {
      const fault = faultOfStep(step, trial.text);
      if (fault) return fault;
      hasResult ||= step.hasResult;
    }
    return hasResult ? 'result' : 'message';
  } catch (error) {
    return faultOfCrash(error);
  }
}
