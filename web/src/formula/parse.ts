import { FormulaError, type Token, tokenise } from "./tokens";
import { CONSTANTS, FUNCTIONS, NEGATE, OPERATORS, type Operation, VARIABLES } from "./vocabulary";

export type Tree =
  | { kind: "number"; value: number }
  | { kind: "variable"; name: string }
  | { kind: "operation"; operation: Operation; operands: Tree[] };

type Operator = keyof typeof OPERATORS;

const COMPARISONS: Operator[] = ["<", ">", "<=", ">="];

function apply(operation: Operation, ...operands: Tree[]): Tree {
  return { kind: "operation", operation, operands };
}

/** Whether it is a number to some power, with or without a sign. */
function isExponential(tree: Tree): boolean {
  if (tree.kind !== "operation") return false;
  const [first] = tree.operands;
  return tree.operation === NEGATE
    ? isExponential(first)
    : tree.operation === OPERATORS["^"] && first.kind === "number";
}

/** Recursive descent, with a method for each level of precedence from the loosest down. */
class Parser {
  readonly #tokens: Token[];
  #index = 0;

  constructor(source: string) {
    this.#tokens = tokenise(source);
  }

  /** Formulas between commas, up to the end of the text. */
  all(): Tree[] {
    const trees = this.#list();
    if (this.#next.kind !== "end") throw this.#expected("an operator");
    return trees;
  }

  get #next(): Token {
    return this.#tokens[this.#index];
  }

  #take<T extends string>(...symbols: T[]): T | undefined {
    const found = symbols.find((symbol) => this.#next.text === symbol);
    if (found) this.#index++;
    return found;
  }

  #expected(what: string): FormulaError {
    const { kind, text, at } = this.#next;
    const where = kind === "end" ? "at the end" : `at character ${at}, not “${text}”`;
    return new FormulaError(`expected ${what} ${where}`);
  }

  #list(): Tree[] {
    const trees = [this.#comparison()];
    while (this.#take(",")) trees.push(this.#comparison());
    return trees;
  }

  #comparison(): Tree {
    const left = this.#sum();
    const symbol = this.#take(...COMPARISONS);
    if (!symbol) return left;
    const right = this.#sum();
    // Mathematics and JavaScript give a chain different meanings.
    if (this.#take(...COMPARISONS)) throw new FormulaError("write a < b < c as (a < b) * (b < c)");
    return apply(OPERATORS[symbol], left, right);
  }

  #sum(): Tree {
    let tree = this.#product();
    for (let symbol = this.#take("+", "-"); symbol; symbol = this.#take("+", "-")) {
      tree = apply(OPERATORS[symbol], tree, this.#product());
    }
    return tree;
  }

  #product(): Tree {
    let tree = this.#signed();
    // Whether a factor that follows with no sign could be meant as part of a divisor or an exponent.
    for (let unclear = isExponential(tree); ; ) {
      const symbol = this.#take("*", "/");
      const { kind, text, at } = this.#next;
      if (!symbol && kind !== "name" && text !== "(") return tree;
      if (!symbol && unclear) {
        throw new FormulaError(
          `1/2x and e^2x can be read two ways: add brackets, or a * at character ${at}`,
        );
      }
      const factor = this.#signed();
      unclear = symbol === "/" || isExponential(factor);
      tree = apply(OPERATORS[symbol ?? "*"], tree, factor);
    }
  }

  #signed(): Tree {
    const sign = this.#take("+", "-");
    if (!sign) return this.#power();
    return sign === "-" ? apply(NEGATE, this.#signed()) : this.#signed();
  }

  #power(): Tree {
    const base = this.#atom();
    const symbol = this.#take("^", "²", "³");
    if (!symbol) return base;
    if (symbol === "^") return apply(OPERATORS["^"], base, this.#signed());
    return apply(OPERATORS["^"], base, { kind: "number", value: symbol === "²" ? 2 : 3 });
  }

  #atom(): Tree {
    const { kind, text, at } = this.#next;
    if (this.#take("(")) return this.#closed(this.#comparison());
    if (kind !== "number" && kind !== "name") throw this.#expected("a number, a name or “(”");
    this.#index++;
    const value = kind === "number" ? Number(text) : CONSTANTS.get(text);
    if (value === Infinity) throw new FormulaError(`the number at character ${at} is too large`);
    if (value !== undefined) return { kind: "number", value };
    if (VARIABLES.includes(text)) return { kind: "variable", name: text };

    const operation = FUNCTIONS.get(text);
    if (!operation) {
      const hint = "the variables are x, y, z, u, v, w, t and x0 to x9, and their product is x*y";
      throw new FormulaError(`“${text}” at character ${at} is not a known name: ${hint}`);
    }
    if (!this.#take("(")) throw this.#expected(`“(” after ${text}`);
    const operands = this.#closed(this.#list());
    if (operands.length === operation.arity) return apply(operation, ...operands);
    const wanted = operation.arity === 1 ? "one argument" : "two arguments";
    throw new FormulaError(`“${text}” at character ${at} takes ${wanted}, not ${operands.length}`);
  }

  #closed<T>(inside: T): T {
    if (!this.#take(")")) throw this.#expected("“)”");
    return inside;
  }
}

/** Parses one or more formulas between commas, or throws a `FormulaError`. */
export function parse(source: string): Tree[] {
  return new Parser(source).all();
}
