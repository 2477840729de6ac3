import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Document as Yaml } from 'yaml';
import { messageOf, UsageError } from '../../values/errors.js';
import type { Document, KeyPath } from './document.js';

function offsetOf(yaml: Yaml, path: KeyPath): number {
  let node: unknown = yaml.contents;
  let offset = 0;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && item.key.value === String(key))
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const place = pair?.key ?? node;
    if (isNode(place) && place.range) offset = place.range[0];
  }
  return offset;
}

/** The parser's own search takes quadratic time, and does not name the key. */
function repeatedKey(yaml: Yaml): { name: string; offset: number } | undefined {
  let repeated: { name: string; offset: number } | undefined;
  visit(yaml, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        if (seen.has(key.value)) repeated ??= { name: String(key.value), offset: key.range?.[0] ?? 0 };
        seen.add(key.value);
      }
    },
  });
  return repeated;
}

export function parseYaml(text: string, path: string): Document {
  const lineCounter = new LineCounter();
  const yaml = parseDocument(text, {
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
    uniqueKeys: false,
    lineCounter,
    prettyErrors: false,
    logLevel: 'error',
  });
  const lineAt = (offset: number): string => `${path}:${lineCounter.linePos(offset).line}`;
  const [error] = yaml.errors;
  if (error) throw new UsageError(`${lineAt(error.pos[0])}: this is not valid YAML or JSON: ${error.message}`);
  const repeated = repeatedKey(yaml);
  if (repeated) throw new UsageError(`${lineAt(repeated.offset)}: ${repeated.name} is given twice. Keep one.`);
  try {
    return { value: yaml.toJS() ?? {}, locate: (keys) => lineAt(offsetOf(yaml, keys)) };
  } catch (cause) {
    throw new UsageError(`${path}: this is not valid YAML or JSON: ${messageOf(cause)}`);
  }
}
