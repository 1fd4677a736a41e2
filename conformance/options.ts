/** The command line, as every suite receives it. */
export interface Options {
  port?: string[];
  seed: number;
  count: number;
  every: number;
  only?: RegExp;
  level?: string;
  seconds?: number;
  case?: number;
}
