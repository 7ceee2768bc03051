/** What acorn's and Babel's syntax trees have in common, where they bind names. */
interface BindingNode {
  readonly type: string;
  readonly name: string;
  readonly id: BindingNode | null;
  readonly value: BindingNode;
  readonly left: BindingNode;
  readonly argument: BindingNode;
  readonly properties: readonly BindingNode[];
  readonly elements: readonly (BindingNode | null)[];
  readonly declarations: readonly BindingNode[];
}

/** The names that a pattern or a declaration of JavaScript or TypeScript binds. */
export function boundNames(given: { readonly type: string } | null | undefined): string[] {
  const node = given as BindingNode | null | undefined;
  switch (node?.type) {
    case "Identifier":
      return [node.name];
    case "ObjectPattern":
      return node.properties.flatMap(boundNames);
    case "Property":
    case "ObjectProperty":
      return boundNames(node.value);
    case "ArrayPattern":
      return node.elements.flatMap(boundNames);
    case "RestElement":
      return boundNames(node.argument);
    case "AssignmentPattern":
      return boundNames(node.left);
    case "VariableDeclaration":
      return node.declarations.flatMap(boundNames);
    case "VariableDeclarator":
    case "FunctionDeclaration":
    case "TSDeclareFunction":
    case "ClassDeclaration":
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
      return boundNames(node.id);
    default:
      return [];
  }
}
