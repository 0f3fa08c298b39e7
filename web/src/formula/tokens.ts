/** A fault in a formula. Its message says where, counting characters from 1. */
export class FormulaError extends Error {
  override readonly name = "FormulaError";
}

export interface Token {
  kind: "number" | "name" | "symbol" | "end";
  text: string;
  /** Its first character, from 1. */
  at: number;
}

/** This also bounds how deeply a formula can nest, and so the stack that it needs. */
export const MAX_LENGTH = 1000;

const TOKEN =
  /\s+|((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(π|[a-z][a-z0-9]*)|(\*\*|[<>]=|[-+*/^(),<>²³×·÷≤≥])/iy;
const SPELLINGS: Record<string, string> = {
  "**": "^",
  "×": "*",
  "·": "*",
  "÷": "/",
  "≤": "<=",
  "≥": ">=",
};

export function tokenise(source: string): Token[] {
  if (source.length > MAX_LENGTH)
    throw new FormulaError(`a formula may have at most ${MAX_LENGTH} characters`);
  // So that an exponent may have a typographic minus too.
  const text = source.replaceAll("−", "-");
  const tokens: Token[] = [];
  for (let index = 0; index < text.length; index = TOKEN.lastIndex) {
    TOKEN.lastIndex = index;
    const at = index + 1;
    const [found, number, name, symbol] = TOKEN.exec(text) ?? [];
    if (!found) {
      const [character] = text.slice(index);
      throw new FormulaError(`“${character}” at character ${at} has no meaning in a formula`);
    }
    if (number) tokens.push({ kind: "number", text: number, at });
    else if (name) tokens.push({ kind: "name", text: name.toLowerCase(), at });
    else if (symbol) tokens.push({ kind: "symbol", text: SPELLINGS[symbol] ?? symbol, at });
  }
  return [...tokens, { kind: "end", text: "", at: text.length + 1 }];
}
