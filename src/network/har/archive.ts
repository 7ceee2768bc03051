import { dirname, posix } from "node:path";
import { getHeapStatistics } from "node:v8";
import AdmZip from "adm-zip";
import { getOrCreate } from "../../infra/lists.ts";
import { BadInput, quote } from "../../scenario/bad-input.ts";
import { limits } from "../../scenario/limits.ts";
import { readLimited } from "../../scenario/load/files.ts";
import { decodeSource, type SourceText } from "../../scenario/load/source-text.ts";
import { findInFolder } from "../folder.ts";

/** The file, its text and its values are all in memory at once, so a small heap lowers the limits. */
const HEAP = Math.min(getHeapStatistics().heap_size_limit, 2 ** 31);
const MOST_BYTES = Math.floor(HEAP / 8);
export const MOST_VALUES: number = Math.floor(HEAP / 256);
const MOST_ZIPPED_FILES = 65_535;

/** A HAR file, with the files in which Playwright keeps its bodies. */
export interface Archive {
  readonly source: SourceText;
  /** Undefined if there is no such file. Throws `BadInput` past a limit. */
  attachment(name: string): Buffer | undefined;
}

/** Reads each once, and no more than `room` bytes of them all. */
function attachments(room: number, read: (names: string[]) => Buffer | undefined): Archive["attachment"] {
  const known = new Map<string, Buffer | undefined>();
  return (name) =>
    getOrCreate(known, name, () => {
      const bytes = read(name.split(/[/\\]/));
      room -= bytes?.length ?? 0;
      if (room < 0)
        throw new BadInput(`with its bodies, the archive is past the limit of ${MOST_BYTES} bytes`);
      return bytes;
    });
}

function unzipping<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof BadInput) throw error;
    const cause = (error as Error).message.replace(/^ADM-ZIP: /, "");
    throw new BadInput(`${quote(file)} is a zip file that is damaged, cut short or encrypted (${cause})`);
  }
}

function openZip(file: string, bytes: Buffer): Archive {
  const zip = new AdmZip(bytes);
  if (zip.getEntryCount() > MOST_ZIPPED_FILES)
    throw new BadInput(`${quote(file)} is past the limit of ${MOST_ZIPPED_FILES} zipped files`);
  const entries = new Map(zip.getEntries().map((entry) => [entry.entryName.replaceAll("\\", "/"), entry]));
  const unpack = (name: string, limit: number): Buffer | undefined => {
    const entry = entries.get(name);
    // The library unpacks no more than an entry says it has.
    if (entry && entry.header.size > limit)
      throw new BadInput(`${quote(name)} in ${quote(file)} is past the limit of ${limit} bytes`);
    return entry && unzipping(file, () => entry.getData());
  };
  // macOS adds a hidden twin of each file.
  const [name, other] = [...entries.keys()].filter((path) => /(^|\/)[^./][^/]*\.har$/i.test(path));
  if (name === undefined) {
    const hint = entries.has("trace.network") ? "; it is a Playwright trace, so record with recordHar" : "";
    throw new BadInput(`${quote(file)} has no .har file in it${hint}`);
  }
  if (other !== undefined)
    throw new BadInput(`${quote(file)} has both ${quote(name)} and ${quote(other)}; unpack it, and name one`);
  const text = unpack(name, MOST_BYTES) as Buffer;
  return {
    source: decodeSource(`${file}/${name}`, text),
    attachment: attachments(MOST_BYTES - text.length, (names) =>
      unpack(posix.join(posix.dirname(name), ...names), limits.bodyBytes),
    ),
  };
}

/** Opens a HAR file, or a zip file that holds one. Throws `BadInput`. */
export function openArchive(file: string): Archive {
  const bytes = readLimited(file, MOST_BYTES);
  const magic = bytes.toString("latin1", 0, 4);
  if (/^PK(\x03\x04|\x05\x06)/.test(magic)) return unzipping(file, () => openZip(file, bytes));
  if (magic.startsWith("\x1f\x8b"))
    throw new BadInput(`${quote(file)} is compressed; unpack it, and name the .har file inside`);
  return {
    source: decodeSource(file, bytes),
    attachment: attachments(MOST_BYTES - bytes.length, (names) => {
      const found = findInFolder(dirname(file), names);
      return found?.stats.isFile() ? readLimited(found.path, limits.bodyBytes) : undefined;
    }),
  };
}
