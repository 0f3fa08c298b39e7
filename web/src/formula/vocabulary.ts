// Everything that a formula can name, with what it computes and its spelling in JavaScript.

export interface Operation {
  arity: number;
  apply(a: number, b: number): number;
  code(a: string, b: string): string;
}

function fromMath(name: keyof Math, arity = 1): Operation {
  const apply = Math[name] as Operation["apply"];
  return {
    arity,
    apply,
    code: (a, b) => `Math.${String(name)}(${arity === 1 ? a : `${a}, ${b}`})`,
  };
}

function binary(symbol: string, apply: Operation["apply"]): Operation {
  return { arity: 2, apply, code: (a, b) => `(${a} ${symbol} ${b})` };
}

/** A comparison is 1 where it holds, 0 where it does not, and NaN if either side is. */
function comparison(symbol: string, holds: (difference: number) => boolean): Operation {
  const apply = (a: number, b: number): number =>
    Number.isNaN(a - b) ? NaN : Number(holds(a - b));
  return { arity: 2, apply, code: (a, b) => `Number(${a} ${symbol} ${b})` };
}

const UNARY =
  "abs acos asin atan cbrt ceil cos cosh exp floor log log10 log2 round sign sin sinh sqrt tan tanh";

export const FUNCTIONS = new Map<string, Operation>([
  ...UNARY.split(" ").map((name) => [name, fromMath(name as keyof Math)] as const),
  ...(["atan2", "hypot", "max", "min", "pow"] as const).map(
    (name) => [name, fromMath(name, 2)] as const,
  ),
  ["ln", fromMath("log")],
]);

export const OPERATORS = {
  "+": binary("+", (a, b) => a + b),
  "-": binary("-", (a, b) => a - b),
  "*": binary("*", (a, b) => a * b),
  "/": binary("/", (a, b) => a / b),
  "^": binary("**", (a, b) => a ** b),
  "<": comparison("<", (difference) => difference < 0),
  ">": comparison(">", (difference) => difference > 0),
  "<=": comparison("<=", (difference) => difference <= 0),
  ">=": comparison(">=", (difference) => difference >= 0),
};

export const NEGATE: Operation = { arity: 1, apply: (a) => -a, code: (a) => `(-${a})` };

export const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["π", Math.PI],
  ["e", Math.E],
]);

/** The variables, in the order that they become axes. */
export const VARIABLES = [..."xyzuvwt", ...Array.from({ length: 10 }, (_, index) => `x${index}`)];
