import { parentPort, workerData } from 'node:worker_threads';
import { workThrough, type JobQueue } from './queue';

workThrough(workerData as JobQueue, (message) => parentPort!.postMessage(message));
