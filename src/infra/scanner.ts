/** Every header value is scanned, and this is several times as fast as `includes` with a string of one character. */
export function hasUnit(characters: string, unit: number): boolean {
  for (let at = 0; at < characters.length; at++) if (characters.charCodeAt(at) === unit) return true;
  return false;
}

/** A string with a position variable. https://infra.spec.whatwg.org/#position-variable */
export class Scanner {
  readonly input: string;
  position: number;

  constructor(input: string, position = 0) {
    this.input = input;
    this.position = position;
  }

  get isPastEnd(): boolean {
    return this.position >= this.input.length;
  }

  /** The character at the position, or the empty string past the end. */
  get current(): string {
    return this.input.charAt(this.position);
  }

  isAt(character: string): boolean {
    return this.current === character;
  }

  /** Moves over the characters that are among those given, and returns them. */
  collect(characters: string): string {
    return this.collectWhile((character) => characters.includes(character));
  }

  /** Moves up to the first of the characters given, and returns what came before it. */
  collectUntil(characters: string): string {
    const { input, position } = this;
    let end = input.length;
    for (let at = position; at < end; at++) if (hasUnit(characters, input.charCodeAt(at))) end = at;
    this.position = Math.max(position, end);
    return input.slice(position, end);
  }

  collectWhile(isWanted: (character: string) => boolean): string {
    const start = this.position;
    while (!this.isPastEnd && isWanted(this.current)) this.position++;
    return this.input.slice(start, this.position);
  }
}
