// The report as `loops` prints it.
import { printable } from '../../source/diagnostic';
import type { LoopEntry, LoopRemark, LoopReport } from './report';

const OUTCOMES = { transform: 'transformed', threads: 'threaded', vectorize: 'vectorized' };

const formatRemark = ({ pass, done, text, at }: LoopRemark): string =>
  `  ${done ? '' : 'not '}${OUTCOMES[pass]}: ${text}${at ? ` (line ${at.line})` : ''}`;

const formatLoop = (loop: LoopEntry): string[] => [
  `${loop.file}:${loop.line}:${loop.column}: loop in '${loop.function}'`,
  ...loop.remarks.map(formatRemark),
];

export const formatLoopReport = ({ loops }: LoopReport): string =>
  loops
    .flatMap(formatLoop)
    .map((line) => `${printable(line)}\n`)
    .join('');
