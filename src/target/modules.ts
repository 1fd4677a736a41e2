// What a target is made of: the exports of a generated folder, or the same tables built in memory.
import type { AttributeTables } from '../runtime/attributes';
import type { Recognizer } from '../runtime/recog';
import type { Automata, InsnInfo, Units } from './target';

type Exports<Tables> = Pick<Tables, keyof Tables>;

export interface Modules {
  readonly insns: readonly InsnInfo[];
  readonly automata: Automata & {
    latency(producer: number, consumer: number, guard?: (name: string) => boolean): number;
  };
  readonly attributes: Exports<AttributeTables>;
  readonly recog: Exports<Recognizer>;
  readonly units: Units;
}
