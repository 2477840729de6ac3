import { UsageError } from '../../values/errors.js';

export type KeyPath = readonly PropertyKey[];

/** A configuration or spec, which can say where each of its keys stands. */
export interface Document {
  value: unknown;
  locate(path: KeyPath): string;
}

export function mistake(document: Document, path: KeyPath, problem: string): UsageError {
  return new UsageError(describeMistake(document, path, problem));
}

export function describeMistake(document: Document, path: KeyPath, problem: string): string {
  return `${document.locate(path)}: ${path.length > 0 ? path.map(String).join('.') : 'the file'} ${problem}`;
}

export function documentOf(value: unknown, name: string): Document {
  return { value, locate: () => name };
}
