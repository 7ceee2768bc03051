import { lintSource } from "../../../src/editing/lint/index.ts";

/** The terms of a made-up spec about the post. */
const terms = `<pre class=metadata>
Shortname: post
</pre>

A <dfn>parcel</dfn> is a [=struct=]. It has:

<dl dfn-for=parcel>
 <dt><dfn>speed</dfn> <dd>"<code>slow</code>", "<code>express</code>", or "<code>overnight</code>".
 <dt><dfn>weight</dfn> <dd>A number.
 <dt><dfn>receipt</dfn> <dd>Null or a [=/receipt=].
 <dt><dfn>sender</dfn> <dd>"<code>unknown</code>" or an [=origin=].
 <dt><dfn>label</dfn> <dd>"<code>none</code>" or a [=string=].
</dl>

A <dfn>receipt</dfn> is a [=struct=]. It has:

<dl dfn-for=receipt>
 <dt><dfn>weight</dfn> <dd>A number.
 <dt><dfn>price</dfn> <dd>A number.
</dl>

A <dfn>letter</dfn> is a [=parcel=] that has a <dfn for=letter>stamp</dfn>.

<div algorithm>
To <dfn>weigh</dfn> given a [=parcel=] |parcel|, a [=/receipt=] |receipt|, and an optional boolean |exact|:

1. If |exact| is true, then set |receipt|'s [=receipt/weight=] to |parcel|'s [=parcel/weight=].
</div>

<div algorithm>
To <dfn>route</dfn> given "<code>air</code>" or "<code>sea</code>" |way|:

1. Return |way|.
</div>

<div algorithm>
<dfn abstract-op lt=Frank>Frank(|parcel|, |price|[, |date|])</dfn> performs the following steps:

1. Return « |parcel|, |price|, |date| ».
</div>
`;

/** The made-up spec, with one more algorithm. */
export function specWith(steps: string, lead = "To <dfn>send</dfn> a [=parcel=] |parcel|:") {
  return `${terms}\n<div algorithm>\n${lead}\n\n${steps.replace(/^\n/, "").replace(/^ {6}/gm, "")}\n</div>\n`;
}

/** Each problem as its step, its rule and its message. */
export function lint(steps: string, lead?: string) {
  return lintSource("post.bs", specWith(steps, lead)).map(
    ({ step, rule, message }) => `${step} ${rule}: ${message}`,
  );
}
