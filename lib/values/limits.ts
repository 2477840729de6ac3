const KIB = 1024;
const MIB = 1024 * KIB;

/** Bounds that keep a hostile or mistaken file from exhausting memory. docs/input-files.md lists them. */
export const LIMITS = {
  lineLength: MIB,
  cellLength: 64 * KIB,
  columns: 16_384,
  rowsAboveTitles: 100,
  documentBytes: MIB,
  workbookRows: 2 ** 20,
  workbookBytes: 2048 * MIB,
  workbookTextBytes: 64 * MIB,
  rowsPerMember: 50_000,
  longCodes: 10_000,
} as const;

/** How much is read at once. V8 gives longer strings pages of their own, which makes them much slower to create. */
export const CHUNK_BYTES = 120 * KIB;
