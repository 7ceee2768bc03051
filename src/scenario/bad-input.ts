/** A stretch of one line of a user's file. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
  length: number;
  /** The whole line. */
  text: string;
}

/** A fault in what the user gave us, as opposed to an expectation that does not hold. */
export class BadInput extends Error {
  override readonly name = "BadInput";
  /** The message without its place. */
  readonly reason: string;
  readonly place: Place | undefined;

  constructor(reason: string, place?: Place) {
    super(place ? `${place.file}:${place.line}:${place.column}: ${reason}` : reason);
    this.reason = reason;
    this.place = place;
  }
}

/** Text of the user's, quoted and cut short for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

const fileFaults: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EEXIST: "a part of the path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  ELOOP: "its symbolic links form a loop",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
  ENAMETOOLONG: "the name is too long",
};

/** Why a file operation failed, in plain words. */
export function fileFault(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return fileFaults[code] ?? message;
}
