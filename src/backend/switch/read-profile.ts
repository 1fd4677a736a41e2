// Reads a profile from JSON, with a place for each fault.
import { createScanner, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import type { SourceFile, Span } from '../../source/file';
import { Fault, note, type Reporter } from '../../source/reporter';
import { quote } from '../../source/wording';

export const PROFILE_VERSION = 1;

interface SwitchProfile {
  readonly fingerprint: string;
  readonly counts: ReadonlyMap<bigint, number>;
  readonly span: Span;
}

export interface Profile {
  /** By `keyOf`. */
  readonly switches: ReadonlyMap<string, SwitchProfile>;
}

export const keyOf = (functionName: string, ordinal: number): string => `${ordinal} ${functionName}`;

/** The parser recurses, so deeper text is refused before it starts. */
const MAX_DEPTH = 64;

const SYNTAX_FAULTS: Readonly<Record<string, string | undefined>> = {
  PropertyNameExpected: 'a name in double quotes should be here',
  ValueExpected: 'a value should be here',
  ColonExpected: "a ':' should be here",
  CommaExpected: "a ',' should be here",
  CloseBraceExpected: "a '}' should be here",
  CloseBracketExpected: "a ']' should be here",
  EndOfFileExpected: 'the file should end here',
  UnexpectedEndOfString: 'this string is not closed',
};

function parse(file: SourceFile): Node {
  const { text } = file;
  const scanner = createScanner(text, true);
  const open: string[] = [];
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const at = scanner.getTokenOffset();
    if (text[at] === open.at(-1)) open.pop();
    else if ('[{'.includes(text[at]) && open.push(text[at] === '[' ? ']' : '}') > MAX_DEPTH)
      throw new Fault(file.span(at, at + 1), 'this is nested too deeply to be a profile');
  }
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (root && errors.length === 0) return root;
  const { error, offset, length } = errors[0];
  const fault = SYNTAX_FAULTS[printParseErrorCode(error)] ?? 'this cannot be read';
  throw new Fault(
    file.span(offset, offset + length),
    `a profile is JSON, as 'run --write-profile' writes it: ${fault}`,
  );
}

class ProfileReader {
  constructor(private readonly file: SourceFile) {}

  read(root: Node): Profile {
    const field = this.fieldsOf(root, 'a profile');
    const version = field('version');
    if (this.whole(version, "'version'") !== PROFILE_VERSION)
      throw this.fault(version, `only version ${PROFILE_VERSION} of profiles can be read; write this one again`);
    const list = field('switches');
    if (list.type !== 'array') throw this.fault(list, "'switches' must be a list");
    const switches = new Map<string, SwitchProfile>();
    for (const node of list.children!) {
      const part = this.fieldsOf(node, 'a switch');
      const [name, ordinal] = [this.text(part('function'), "'function'"), this.whole(part('ordinal'), "'ordinal'")];
      const [span, earlier] = [this.spanOf(part('function')), switches.get(keyOf(name, ordinal))];
      if (earlier)
        throw new Fault(
          span,
          `switch ${ordinal} of ${quote(name)} is listed twice`,
          note(earlier.span, 'it is also here'),
        );
      const fingerprint = this.text(part('fingerprint'), "'fingerprint'");
      switches.set(keyOf(name, ordinal), { fingerprint, counts: this.counts(part('counts')), span });
    }
    return { switches };
  }

  private counts(node: Node): Map<bigint, number> {
    const counts = new Map<bigint, number>();
    for (const [name, [key, count]] of this.membersOf(node, "'counts'")) {
      if (!/^(0|-?[1-9]\d{0,19})$/.test(name))
        throw this.fault(key, `${quote(name)} is not a value of an index, in decimal`);
      counts.set(BigInt(name), this.whole(count, 'a count'));
    }
    return counts;
  }

  private membersOf(node: Node, what: string): Map<string, Node[]> {
    if (node.type !== 'object') throw this.fault(node, `${what} must be an object, in braces`);
    const members = new Map<string, Node[]>();
    for (const { children } of node.children!) {
      const name = children![0].value as string;
      if (members.has(name)) throw this.fault(children![0], `${quote(name)} is given twice`);
      members.set(name, children!);
    }
    return members;
  }

  private fieldsOf(node: Node, what: string): (name: string) => Node {
    const members = this.membersOf(node, what);
    return (name) => {
      if (!members.has(name)) throw this.fault(node, `${what} must have ${quote(name)}`);
      return members.get(name)![1];
    };
  }

  private text(node: Node, what: string): string {
    if (node.type === 'string') return node.value as string;
    throw this.fault(node, `${what} must be a string`);
  }

  private whole(node: Node, what: string): number {
    if (Number.isSafeInteger(node.value) && node.value >= 0) return node.value as number;
    throw this.fault(node, `${what} must be a whole number from 0 to 2^53 - 1`);
  }

  private spanOf({ offset, length }: Node): Span {
    return this.file.span(offset, offset + length);
  }

  private fault(node: Node, message: string): Fault {
    return new Fault(this.spanOf(node), message);
  }
}

export const readProfile = (file: SourceFile, reporter: Reporter): Profile | undefined =>
  reporter.attempt(() => new ProfileReader(file).read(parse(file)));
