import type { Progress } from '../driver/analyze';
import { printable } from '../source/diagnostic';
import { count } from '../source/wording';

const QUIET_MILLISECONDS = 1000;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

export function stopwatch(): () => number {
  const started = performance.now();
  return () => performance.now() - started;
}

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/**
 * On a terminal, one line that appears once a run has passed a second. Under `(automata_option "progress")`, also a
 * lasting line for each automaton, wherever the messages go.
 */
export class ProgressDisplay {
  private logsAutomata = false;
  private total = 0;
  private built = 0;
  private nextDraw = QUIET_MILLISECONDS;
  private isShown = false;

  constructor(
    private readonly terminal: Terminal = process.stderr,
    private readonly millisecondsRun = stopwatch(),
  ) {}

  readonly update = (progress: Progress): void => {
    if (progress.stage === 'pipeline read') {
      this.logsAutomata = progress.pipeline.options.has('progress');
      this.total = progress.pipeline.automata.length;
    } else if (progress.stage === 'expanding') this.draw(`expanding patterns: ${count(progress.forms, 'form')}`);
    else {
      const isBuilt = progress.stage === 'automaton built';
      if (isBuilt) this.built++;
      const size = progress.states === null ? 'simulated' : count(progress.states, 'state');
      const line = `${printable(progress.name) || 'implicit'}: ${size} (${this.built} of ${this.total} built)`;
      if (isBuilt && this.logsAutomata) {
        this.clear();
        this.terminal.write(`automaton ${line}\n`);
      } else this.draw(`building automaton ${line}`);
    }
  };

  clear(): void {
    if (this.isShown) this.terminal.write(CLEAR_LINE);
    this.isShown = false;
  }

  private draw(line: string): void {
    const now = this.millisecondsRun();
    if (!this.terminal.isTTY || now < this.nextDraw) return;
    this.terminal.write(CLEAR_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
    [this.isShown, this.nextDraw] = [true, now + REDRAW_MILLISECONDS];
  }
}
