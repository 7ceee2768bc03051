import type { Draw } from "../draw.ts";
import { markupScripts } from "../scripts/markup.ts";
import { requestScripts } from "../scripts/requests.ts";
import type { Stage } from "../stage.ts";

const scripts = [...requestScripts, ...markupScripts];

/** A window costs as much as ten cases without one, so a document that has one is favoured. */
export function runScript(stage: Stage, draw: Draw): void {
  const { dice } = draw;
  const withWindow = stage.documents.filter(({ environment }) => environment.page !== null);
  const document = (dice.chance(0.7) ? dice.any(withWindow) : undefined) ?? stage.document();
  if (document === undefined) return;
  stage.actIn(document.environment, { verb: "eval", script: dice.pick(scripts)(draw, document, stage) });
}
