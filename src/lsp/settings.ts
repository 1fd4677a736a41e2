import { resolve } from 'node:path';
import { isStateBudget } from '../tables/automata/growth/budget';
import type { Sources } from './roots';

export interface Settings extends Sources {
  /** The names of warnings to leave out. */
  readonly disable: readonly string[];
  readonly stateBudget?: number;
}

/** Lays what an editor sent over the earlier settings. Relative paths start from `folder`. */
export function withSettings(earlier: Settings, sent: unknown, folder: string): Settings {
  const fieldOf = (object: unknown, name: string): unknown => (object as Record<string, unknown> | null)?.[name];
  const given = fieldOf(sent, 'machgen') ?? sent;
  const listOf = (name: keyof Settings): string[] | undefined => {
    const value = fieldOf(given, name);
    const list: unknown = typeof value === 'string' ? [value] : value;
    return Array.isArray(list) ? list.filter((item) => typeof item === 'string') : undefined;
  };
  const pathsOf = (name: keyof Sources): readonly string[] =>
    listOf(name)?.map((path) => resolve(folder, path)) ?? earlier[name];
  const budget = fieldOf(given, 'stateBudget');
  return {
    stateBudget: isStateBudget(budget) ? budget : earlier.stateBudget,
    roots: pathsOf('roots'),
    includeDirs: pathsOf('includeDirs'),
    disable: listOf('disable') ?? earlier.disable,
  };
}
