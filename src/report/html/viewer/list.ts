import { fill, h } from "./dom.ts";

const SPARE_ROWS = 10;

export interface ListOptions<Item> {
  /** Unique in the page. */
  readonly id: string;
  readonly label: string;
  readonly rowHeight: number;
  /** Drawn behind the rows. */
  readonly backdrop?: HTMLElement;
  draw(item: Item): HTMLElement;
  choose(item: Item): void;
  /** Enter, or a double click. */
  open?(item: Item): void;
  /** The arrow keys pass over a heading. */
  isHeading?(item: Item): boolean;
}

/** A list box that draws only the rows in sight, so that its length costs nothing. */
export class List<Item> {
  readonly element: HTMLElement;
  readonly #options: ListOptions<Item>;
  readonly #rows = h(".rows", { role: "presentation" });
  readonly #drawn = new Map<number, HTMLElement>();
  #items: readonly Item[] = [];
  #selected = -1;

  constructor(options: ListOptions<Item>) {
    this.#options = options;
    this.element = h(
      ".list",
      { id: options.id, role: "listbox", tabindex: 0, "aria-label": options.label },
      h(".canvas", { role: "presentation" }, options.backdrop, this.#rows),
    );
    this.element.addEventListener("scroll", () => this.#draw());
    this.element.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.#draw()).observe(this.element);
  }

  /** Draws the rows anew. */
  show(items: readonly Item[] = this.#items): void {
    const selected = this.#items[this.#selected];
    if (items !== this.#items) this.#selected = selected === undefined ? -1 : items.indexOf(selected);
    this.#items = items;
    this.#rows.style.height = `${items.length * this.#options.rowHeight}px`;
    this.#drawn.clear();
    fill(this.#rows);
    this.#draw();
  }

  select(item: Item | undefined): void {
    const index = item === undefined ? -1 : this.#items.indexOf(item);
    if (index === this.#selected) return;
    const isFirst = this.#selected < 0;
    this.#selected = index;
    this.reveal(item, isFirst);
    this.#draw();
  }

  /** Scrolls no more than it must, unless the item is far away or `toMiddle` is set. */
  reveal(item: Item | undefined, toMiddle = false): void {
    const index = item === undefined ? -1 : this.#items.indexOf(item);
    if (index < 0) return;
    const { rowHeight } = this.#options;
    const { scrollTop, clientHeight } = this.element;
    const top = index * rowHeight;
    const nearest = Math.min(top - rowHeight, Math.max(scrollTop, top + 2 * rowHeight - clientHeight));
    const isFar = Math.abs(nearest - scrollTop) > (toMiddle ? 0 : clientHeight) && nearest >= 0;
    this.element.scrollTop = isFar ? top - clientHeight / 2 : nearest;
  }

  #draw(): void {
    const { id, rowHeight } = this.#options;
    const { scrollTop, clientHeight } = this.element;
    const first = Math.max(0, Math.floor(scrollTop / rowHeight) - SPARE_ROWS);
    const end = Math.min(this.#items.length, Math.ceil((scrollTop + clientHeight) / rowHeight) + SPARE_ROWS);
    for (const [index, row] of this.#drawn) {
      if ((index >= first && index < end) || index === this.#selected) continue;
      row.remove();
      this.#drawn.delete(index);
    }
    for (let index = first; index < end; index++) this.#add(index);
    if (this.#selected >= 0) this.#add(this.#selected);
    for (const [index, row] of this.#drawn) row.ariaSelected = String(index === this.#selected);
    this.element.setAttribute("aria-activedescendant", this.#selected < 0 ? "" : `${id}-${this.#selected}`);
  }

  #add(index: number): void {
    if (this.#drawn.has(index)) return;
    const options = this.#options;
    const item = this.#items[index] as Item;
    const row = options.draw(item);
    Object.assign(row, {
      id: `${options.id}-${index}`,
      role: "option",
      ariaPosInSet: index + 1,
      ariaSetSize: this.#items.length,
    });
    Object.assign(row.style, { top: `${index * options.rowHeight}px`, height: `${options.rowHeight}px` });
    if (options.isHeading?.(item)) row.ariaDisabled = "true";
    else {
      row.addEventListener("click", () => options.choose(item));
      row.addEventListener("dblclick", () => options.open?.(item));
    }
    this.#drawn.set(index, row);
    this.#rows.append(row);
  }

  #press(event: KeyboardEvent): void {
    const { length } = this.#items;
    const page = Math.max(1, Math.floor(this.element.clientHeight / this.#options.rowHeight) - 1);
    const moves: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: length,
      Home: -length,
    };
    const move = moves[event.key];
    const selected = this.#items[this.#selected];
    if (event.key === "Enter" && selected !== undefined) this.#options.open?.(selected);
    if (move === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const aim = Math.max(0, Math.min(length - 1, this.#selected + move));
    const item = this.#nearest(aim, Math.sign(move)) ?? this.#nearest(aim, -Math.sign(move));
    if (item !== undefined) this.#options.choose(item);
  }

  #nearest(index: number, direction: number): Item | undefined {
    for (let item = this.#items[index]; item !== undefined; item = this.#items[(index += direction)]) {
      if (!this.#options.isHeading?.(item)) return item;
    }
    return undefined;
  }
}
