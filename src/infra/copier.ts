/**
 * Gives a function that copies records like `sample`, as a spread does. But V8 gives each generation of spread copies
 * a shape of its own, and code that meets more than four shapes of a record is slow. These copies have the sample's.
 */
export function copierOf<Fields extends object>(sample: Fields): (record: Fields) => Fields {
  const known = Object.keys(sample);
  const literal = `{ ${known.map((field) => `${field}: record.${field}`).join()} }`;
  // oxlint-disable-next-line typescript/no-implied-eval -- Only a literal gets the shape, and the names are our own.
  const copyKnown = new Function("record", `return ${literal};`) as (record: Fields) => Fields;
  return (record) => {
    const copy = copyKnown(record);
    const fields = Object.keys(record) as (keyof Fields)[];
    for (let at = 0; at < fields.length; at++) {
      const field = fields[at] as keyof Fields;
      // Any other is a field that a patch has added, or one of a record that was put together in another order.
      if (at >= known.length || field !== known[at]) copy[field] = record[field];
    }
    return copy;
  };
}
