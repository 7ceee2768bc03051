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
    return this.collectWhile((character) => !characters.includes(character));
  }

  collectWhile(isWanted: (character: string) => boolean): string {
    const start = this.position;
    while (!this.isPastEnd && isWanted(this.current)) this.position++;
    return this.input.slice(start, this.position);
  }
}
