// Reads the chosen files, and gives each the name that it has in the report.
import { FileError, UsageError } from '../values/errors.js';
import { MOST_GZIP_LAYERS } from '../values/gzip.js';
import { hideSsns } from '../values/identity.js';
import { isGzip, isZip } from '../values/signatures.js';
import type { ChosenFile, Selection } from './messages.js';
import { MOST_BYTES, MOST_MEGABYTES, PLACES, type PlaceId } from './places.js';

export interface LoadedFiles extends Pick<Selection, 'dropped'> {
  /** The bytes of each name. */
  contents: Map<string, Buffer>;
  /** For each name, that of the file which the clerk chose. */
  chosenNames: Map<string, string>;
  /** The names in each place. */
  places: Record<PlaceId, string[]>;
}

/** A browser has no zlib, but unpacks gzip itself. */
async function unpacked(packed: Buffer, name: string, room: number): Promise<Buffer> {
  const reader = new Blob([packed as Uint8Array<ArrayBuffer>])
    .stream()
    .pipeThrough<Uint8Array>(new DecompressionStream('gzip'))
    .getReader();
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= room; ) {
    const { done, value } = await reader.read().catch((cause) => {
      throw new FileError(
        `Cannot read ${name}: the browser cannot unpack this gzip archive. If it is not damaged, unpack it yourself and choose the result.`,
        cause,
      );
    });
    if (done) return Buffer.concat(chunks);
    chunks.push(value);
    size += value.length;
  }
  throw new UsageError(
    `With ${name} unpacked, these files are larger than the ${MOST_MEGABYTES} MB that this page takes. Check them with the command rsa-ess check, which takes files of any size.`,
  );
}

async function bytesOfFile(file: ChosenFile, place: string, room: number): Promise<Buffer> {
  const { name } = file;
  const read = await file.arrayBuffer().catch((cause) => {
    const reason = 'It has changed or moved since you chose it, or it is a folder.';
    throw new FileError(`Cannot read ${name}. ${reason} Remove it from "${place}", and choose the file again.`, cause);
  });
  let bytes: Buffer = Buffer.from(read);
  for (let layer = 0; layer < MOST_GZIP_LAYERS && isGzip(bytes); layer++) bytes = await unpacked(bytes, name, room);
  if (!isZip(bytes)) return bytes;
  throw new UsageError(
    `${name} is a zip archive, a workbook or another Office document. This page reads only text files, such as the ESS file that you upload to RSA. If that is in the archive, unpack it first.`,
  );
}

/** Different files may have one name in different folders. The later ones become `ess (2).txt` and so on. */
function freeName(contents: ReadonlyMap<string, Buffer>, own: string, bytes: Buffer): string {
  for (let copy = 1; ; copy++) {
    const name = copy === 1 ? own : own.replace(/(\.[^.]*)?$/, ` (${copy})$1`);
    if (contents.get(name)?.equals(bytes)) return name;
    // A finding hides the long numbers in its file's name, and must still lead to one file.
    if (![...contents.keys()].some((taken) => hideSsns(taken) === hideSsns(name))) return name;
  }
}

export async function loadFiles({ places, named, dropped }: Selection): Promise<LoadedFiles> {
  const [contents, chosenNames] = [new Map<string, Buffer>(), new Map<string, string>()];
  const room = (): number => [...contents.values()].reduce((left, { length }) => left - length, MOST_BYTES);
  for (const [path, file] of named) contents.set(path, await bytesOfFile(file, path, room()));
  const load = async (id: PlaceId): Promise<string[]> => {
    const names = new Set<string>();
    for (const file of places[id]) {
      const bytes = await bytesOfFile(file, PLACES[id].title, room());
      const name = freeName(contents, file.name, bytes);
      contents.set(name, bytes);
      chosenNames.set(name, file.name);
      names.add(name);
    }
    return [...names];
  };
  const names = {} as LoadedFiles['places'];
  for (const id of Object.keys(PLACES) as PlaceId[]) names[id] = await load(id);
  return { contents, chosenNames, places: names, dropped };
}
