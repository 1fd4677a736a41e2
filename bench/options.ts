/** The command line, as every suite receives it. */
export interface Options {
  port?: string[];
  runs: number;
  only?: RegExp;
}
