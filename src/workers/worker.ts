import { parentPort } from 'node:worker_threads';
import { workThrough, type JobQueue } from './queue';

parentPort!.once('message', (queue: JobQueue) => workThrough(queue, (message) => parentPort!.postMessage(message)));
