import { parse, type Tree } from "./parse";
import { FormulaError } from "./tokens";
import { VARIABLES } from "./vocabulary";

type Compiled = (point: ArrayLike<number>) => number;

export interface Formula {
  /** The variables that it uses, which are its axes. */
  variables: string[];
  at: Compiled;
  /** The same function in JavaScript, written from the tree and never from the user's text. */
  code: string;
}

function uses(tree: Tree, name: string): boolean {
  if (tree.kind === "operation") return tree.operands.some((operand) => uses(operand, name));
  return tree.kind === "variable" && tree.name === name;
}

/** Builds closures, so no text is ever run as code. */
function compile(tree: Tree, variables: string[]): Compiled {
  if (tree.kind === "number") return () => tree.value;
  if (tree.kind === "variable") {
    const axis = variables.indexOf(tree.name);
    return (point) => point[axis];
  }
  const { apply } = tree.operation;
  const [a, b] = tree.operands.map((operand) => compile(operand, variables));
  return b ? (point) => apply(a(point), b(point)) : (point) => apply(a(point), 0);
}

function toCode(tree: Tree): string {
  if (tree.kind === "number") return tree.value === Math.PI ? "Math.PI" : String(tree.value);
  if (tree.kind === "variable") return tree.name;
  const [a, b] = tree.operands.map(toCode);
  return tree.operation.code(a, b);
}

export function readFormula(source: string): Formula {
  const [tree, extra] = parse(source);
  if (extra) throw new FormulaError("a comma only separates arguments: write a decimal as 0.5");
  const used = VARIABLES.filter((name) => uses(tree, name));
  const variables = used.length > 0 ? used : ["x"];
  return {
    variables,
    at: compile(tree, variables),
    code: `([${variables.join(", ")}]) => ${toCode(tree)}`,
  };
}

/** Numbers between commas, each of which may be a formula with no variable, such as `-pi/2`. */
export function readConstants(source: string): number[] {
  return parse(source).map((tree) => {
    const value = VARIABLES.some((name) => uses(tree, name)) ? NaN : compile(tree, [])([]);
    if (!Number.isFinite(value)) throw new FormulaError("a limit must be a finite number");
    return value;
  });
}
