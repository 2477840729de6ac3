import * as z from 'zod/mini';
import { UsageError } from '../../values/errors.js';
import { nearest } from '../../values/words.js';
import { type Document, describeMistake, type KeyPath } from './document.js';

type Issue = z.core.$ZodIssue;
type Problem = [path: KeyPath, problem: string];

const MOST_PROBLEMS = 20;
const KINDS: Record<string, string> = {
  object: 'a set of keys',
  record: 'a set of keys',
  array: 'a list',
  string: 'text',
};

function describeIssue(issue: z.core.$ZodRawIssue): string {
  if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodMiniObject)
    return Object.keys(issue.inst.shape).join(' ');
  if (issue.input === undefined) return 'is missing';
  if (issue.input === null) return 'has no value';
  if (issue.code === 'invalid_type') return `must be ${KINDS[issue.expected] ?? `a ${issue.expected}`}`;
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}`;
  return 'has a value of the wrong kind';
}

export function unknownKey(key: string, known: readonly string[]): string {
  return `is not a known key. Did you mean ${nearest(key, known)}?`;
}

function problemsOf(issue: Issue, parent: KeyPath): Problem[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => [[...path, key], unknownKey(key, issue.message.split(' '))]);
  }
  if (issue.code === 'invalid_key') return [[path, issue.issues[0].message]];
  if (issue.code === 'invalid_union') {
    // Of the forms that a key may take, the user probably meant the one with the right type and the fewest faults.
    const wrongKind = (fault: Issue): boolean => fault.path.length === 0 && fault.code.startsWith('invalid_');
    const [meant] = issue.errors
      .filter((faults) => !faults.some(wrongKind))
      .map((faults) => faults.flatMap((fault) => problemsOf(fault, path)))
      .sort((a, b) => a.length - b.length);
    if (meant) return meant;
    const choice = issue.errors.flat().find(({ code }) => code === 'invalid_value' || code === 'invalid_format');
    if (choice) return [[path, choice.message]];
  }
  return [[path, issue.message]];
}

/** Checks a document with zod, and words each fault with its key and line. */
export function validate<Schema extends z.ZodMiniType>(schema: Schema, document: Document): z.output<Schema> {
  const result = schema.safeParse(document.value, { error: describeIssue, jitless: true });
  if (result.success) return result.data;
  const problems = result.error.issues.flatMap((issue) => problemsOf(issue, [])).slice(0, MOST_PROBLEMS);
  throw new UsageError(problems.map(([path, problem]) => describeMistake(document, path, problem)).join('\n'));
}
