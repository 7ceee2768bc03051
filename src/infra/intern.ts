/**
 * The same text, as the one copy that V8 keeps of a property's name. That copy is flat and knows its hash, and is
 * compared with other such copies, string literals among them, by its address.
 */
export function intern(text: string): string {
  const names: Record<string, true> = Object.create(null);
  names[text] = true;
  return Object.keys(names)[0] as string;
}
