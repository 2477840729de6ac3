// What the page and its worker say to each other.
import type { ReportFormat } from '../report/formats.js';
import type { PlaceId } from './places.js';

/** What the worker needs of a browser's File. */
export interface ChosenFile {
  name: string;
  arrayBuffer(): Promise<ArrayBuffer>;
}

export interface Selection<File = ChosenFile> {
  places: Record<PlaceId, File[]>;
  /** The files that the configuration names, by the path that it gives them. */
  named: Map<string, File>;
  /** A sentence for each place in which a file that the clerk chose has given way to another. */
  dropped: string[];
}

export type Request =
  | { kind: 'check'; selection: Selection }
  /** `finding` counts the report's findings. */
  | { kind: 'record'; finding: number }
  | { kind: 'save'; format: ReportFormat };

/** Each `html` was made with the `html` template, so the text from files in it is escaped. */
export type Answer =
  /** `share` is from 0 to 1, and absent while it is not known. */
  | { kind: 'progress'; words: string; share?: number }
  | { kind: 'result'; html: string }
  /** There is no result. `missingPath` is that of a file which the configuration names. */
  | { kind: 'refusal'; html: string; missingPath?: string }
  | { kind: 'record'; html: string }
  | { kind: 'save'; name: string; text: string };
