// Loading the YAML library takes a third of a small job's time. This reads the plain YAML that configurations are
// written in, and gives up at anything else, which the library then reads or explains.

const SCALAR = String.raw`"[ !#-[\]-~]*"|'[ -&(-~]*'|[\w$/](?:[\w ./%()$+&'-]*[\w./%()$+&'-])?`;
const KEY = new RegExp(`^(${SCALAR}):(?: +|$)`);
const VALUE = new RegExp(`^(?:${SCALAR})`);
const NULL = /^(null|Null|NULL)$/;
const DEEPEST = 20;
const LONGEST_LINE = 1000;

class NotPlain extends Error {}

function expect(condition: unknown): asserts condition {
  if (!condition) throw new NotPlain();
}

const scalarOf = (text: string): string | null =>
  /^["']/.test(text) ? text.slice(1, -1) : NULL.test(text) ? null : text;

/** What is left of one line. */
class Line {
  constructor(
    public indent: number,
    public rest: string,
  ) {}

  take(pattern: RegExp): string[] | null {
    const found = pattern.exec(this.rest);
    this.rest = this.rest.slice(found?.[0].length ?? 0);
    return found;
  }

  keyFor(map: object): string {
    const key = scalarOf(this.take(KEY)?.[1] ?? 'null');
    expect(key !== null && !(key in map));
    return key;
  }

  /** A scalar, or a list or map in brackets. */
  value(depth: number): unknown {
    expect(depth < DEEPEST);
    const opening = this.take(/^([[{]) */)?.[1];
    if (!opening) {
      const scalar = this.take(VALUE);
      expect(scalar);
      return scalarOf(scalar[0]);
    }
    const [list, map]: [unknown[], Record<string, unknown>] = [[], {}];
    for (let count = 0; !this.take(opening === '[' ? /^ *\]/ : /^ *\}/); count++) {
      expect(count === 0 || this.take(/^, */));
      if (opening === '[') list.push(this.value(depth + 1));
      else map[this.keyFor(map)] = this.value(depth + 1);
    }
    return opening === '[' ? list : map;
  }

  lastValue(depth: number): unknown {
    const value = this.value(depth);
    expect(/^( +#.*)?$/.test(this.rest));
    return value;
  }
}

/** The list or map that starts on the next line. `lines` holds those still to read, the next one last. */
function block(lines: Line[], depth: number): unknown {
  expect(depth < DEEPEST);
  const isItem = (): boolean => lines[lines.length - 1].rest.startsWith('- ');
  const [{ indent }, isList] = [lines[lines.length - 1], isItem()];
  const [list, map]: [unknown[], Record<string, unknown>] = [[], {}];
  for (let line = lines.at(-1); line?.indent === indent && isItem() === isList; line = lines.at(-1)) {
    if (isList) {
      line.indent += line.take(/^- +/)?.[0].length ?? 0;
      list.push(KEY.test(line.rest) ? block(lines, depth + 1) : lines.pop()?.lastValue(depth));
      continue;
    }
    const key = line.keyFor(map);
    lines.pop();
    const next = lines.at(-1)?.indent ?? -1;
    if (!/^(#|$)/.test(line.rest)) map[key] = line.lastValue(depth);
    else map[key] = next > indent || (next === indent && isItem()) ? block(lines, depth + 1) : null;
  }
  expect((lines.at(-1)?.indent ?? -1) <= indent);
  return isList ? list : map;
}

/** Every scalar is text or null, as with the library. Undefined unless the text is plain YAML with LF line ends. */
export function readPlainYaml(text: string): unknown {
  const filled = text.split('\n').filter((line) => !/^ *(#|$)/.test(line));
  if (filled.length === 0 || filled.some(({ length }) => length > LONGEST_LINE)) return undefined;
  const lines = filled.map((line) => new Line(line.search(/[^ ]/), line.replace(/^ +| +$/g, ''))).reverse();
  try {
    const value = block(lines, 0);
    return lines.length === 0 ? value : undefined;
  } catch (error) {
    if (error instanceof NotPlain) return undefined;
    throw error;
  }
}
