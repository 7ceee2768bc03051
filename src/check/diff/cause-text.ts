import { plural } from "../../infra/numbers.ts";
import type { Cause } from "./cause.ts";
import type { EditedLine } from "./edits/index.ts";

const LONGEST_CODE = 100;
const MOST_CAUSES = 4;

function placed({ file, line, step, name }: EditedLine): string {
  const part = step === null ? name : `${name}, step ${step}`;
  return file === null ? name : `${file}:${line}${part && ` (${part})`}`;
}

function excerptOf({ code }: EditedLine): string {
  return code.length > LONGEST_CODE ? `${code.slice(0, LONGEST_CODE - 1)}…` : code;
}

/** An edit that no run reached. */
export function describeMiss(edit: EditedLine): string {
  if (edit.file === null) return `${edit.name} never ran`;
  const what = edit.isRemoved
    ? "never came to where this was"
    : edit.branch
      ? `never ${edit.branch}`
      : "never ran";
  return `${placed(edit)} ${what}: ${excerptOf(edit)}`;
}

function describeEdit(edit: EditedLine): string {
  if (edit.file === null) return `the change to ${edit.name}`;
  return `${placed(edit)} ${edit.isRemoved ? "no longer has" : edit.branch ? "was true" : "ran"}: ${excerptOf(edit)}`;
}

/** A line for each part of a cause. Of many edits, the last ones are given. */
export function describeCause({ edits, reason, circumstance }: Cause): string[] {
  const earlier = edits.length - MOST_CAUSES;
  return [
    ...(circumstance ? [circumstance] : []),
    ...(earlier > 0 ? [`${plural(earlier, "earlier edit")}, which --json lists`] : []),
    ...edits.slice(-MOST_CAUSES).map(describeEdit),
    ...(reason
      ? [
          `only the ${reason.side} gives [${reason.code}]${reason.detail && ` ${reason.detail.slice(0, 200)}`}`,
        ]
      : []),
  ];
}
