/** What the command line says to every part. A part has its own default for what is undefined. */
export interface BenchOptions {
  /** Where the inputs go, and whether they stay there afterwards. */
  root: { path: string; isKept: boolean };
  records?: number;
  /** Of one state. */
  members: number;
  seed: number;
  runs?: number;
  /** Chooses rows by their labels. */
  only: RegExp;
  /** Whether `memory` leaves out the runs at a tenth of the size. */
  largeOnly: boolean;
}
