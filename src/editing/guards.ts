import type * as Types from "@babel/types";

/** The turns that the loops of one call may take in all. A count, unlike a timeout, gives the same result anywhere. */
const LOOP_LIMIT = 1_000_000;

export const endlessLoop = "this loop went round a million times, and may never end";

/** The little that is used of Babel's traversal. */
interface Path<Node> {
  readonly node: Node;
  readonly scope: { getFunctionParent(): Scope | null; getProgramParent(): Scope };
  ensureBlock(): void;
}

interface Scope {
  generateUidIdentifier(name: string): Types.Identifier;
  push(binding: { id: Types.Identifier; init: Types.Expression }): void;
}

/**
 * A Babel plugin for users' patches. An endless loop and a thrown string each become an `Error`, whose
 * stack has the line.
 */
export function guards({ types: t }: { types: typeof Types }): object {
  const counters = new WeakMap<object, Types.Identifier>();
  const error = (message: Types.Expression) =>
    t.newExpression(t.memberExpression(t.identifier("globalThis"), t.identifier("Error")), [message]);

  function counterFor({ scope }: Path<unknown>): Types.Identifier {
    const home = scope.getFunctionParent() ?? scope.getProgramParent();
    if (!counters.has(home)) {
      const id = home.generateUidIdentifier("turns");
      home.push({ id, init: t.numericLiteral(0) });
      counters.set(home, id);
    }
    return t.cloneNode(counters.get(home) as Types.Identifier);
  }

  const visitor = {
    Loop(path: Path<Types.Loop>): void {
      path.ensureBlock();
      const count = t.updateExpression("++", counterFor(path), true);
      const isEndless = t.binaryExpression(">", count, t.numericLiteral(LOOP_LIMIT));
      const guard = t.ifStatement(isEndless, t.throwStatement(error(t.stringLiteral(endlessLoop))));
      (path.node.body as Types.BlockStatement).body.unshift(guard);
    },
    ThrowStatement({ node }: Path<Types.ThrowStatement>): void {
      if (t.isLiteral(node.argument)) node.argument = error(node.argument);
    },
  };
  return { visitor };
}
