// Lint rules for the project's style: a line does one thing.

/** Whether an expression is a statement of its own, or a `for` loop's first or last part. */
function standsAlone(node) {
  const { parent } = node;
  return parent.type === "ExpressionStatement" ||
    (parent.type === "ForStatement" && parent.test !== node);
}

export default {
  name: "plain-lines",
  rules: {
    "one-declaration": {
      create: (context) => ({
        VariableDeclaration(node) {
          if (node.declarations.length === 1) return;
          context.report({ node, message: "Declare one thing in a statement." });
        },
      }),
    },
    "no-hidden-assignment": {
      create: (context) => ({
        "AssignmentExpression, UpdateExpression"(node) {
          if (standsAlone(node)) return;
          context.report({ node, message: "Assign in a statement of its own." });
        },
      }),
    },
  },
};
