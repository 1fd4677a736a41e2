import { parentPort, workerData } from 'node:worker_threads';
import type { Case } from './case';
import { judge } from './judge';

const port = parentPort!;
port.on(
  'message',
  (trial: Case) => void judge(trial, workerData as string).then((verdict) => port.postMessage(verdict)),
);
