import type * as Types from "@babel/types";

/** The module under which a compiled patch finds `branches`. */
export const branchesModule = "uasim:branches";

/** Where users' patches report which way each of their conditions went. `diff` listens, to steer toward the rare ones. */
export const branches = {
  listener: null as ((mark: string) => void) | null,
  note<Value>(place: string, value: Value): Value {
    branches.listener?.(value ? `${place} holds` : `${place} fails`);
    return value;
  },
};

interface Path<Node> {
  readonly node: Node;
  readonly scope: { generateUidIdentifier(name: string): Types.Identifier };
  findParent(test: (path: Path<Types.Node>) => boolean): Path<Types.Node> | null;
}

/** A Babel plugin that has each condition reported. A mark begins with the name of the function that it is in. */
export function markBranches({ types: t }: { types: typeof Types }): object {
  let note: Types.Identifier;

  function marked(path: Path<Types.Node>, test: Types.Expression): Types.Expression {
    if (!test.loc || t.isLogicalExpression(test)) return test;
    const home = path.findParent(({ node }) => t.isFunctionDeclaration(node))?.node as
      | Types.FunctionDeclaration
      | undefined;
    return t.callExpression(t.cloneNode(note), [
      t.stringLiteral(`${home?.id?.name ?? ""} ${test.start}`),
      test,
    ]);
  }

  const onTest = (path: Path<Types.IfStatement | Types.ConditionalExpression>): void => {
    path.node.test = marked(path, path.node.test);
  };

  const visitor = {
    Program({ node, scope }: Path<Types.Program>): void {
      note = scope.generateUidIdentifier("note");
      const module = t.callExpression(t.identifier("require"), [t.stringLiteral(branchesModule)]);
      const init = t.memberExpression(module, t.identifier("note"));
      node.body.unshift(t.variableDeclaration("var", [t.variableDeclarator(note, init)]));
    },
    IfStatement: onTest,
    ConditionalExpression: onTest,
    LogicalExpression(path: Path<Types.LogicalExpression>): void {
      path.node.left = marked(path, path.node.left);
      path.node.right = marked(path, path.node.right);
    },
  };
  return { visitor };
}
