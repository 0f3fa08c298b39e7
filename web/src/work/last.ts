/** Remembers the result for the last input, which must have a JSON form. */
export function rememberLast<Input, Output>(
  make: (input: Input) => Output,
): (input: Input) => Output {
  let last: { key: string; output: Output } | undefined;
  return (input) => {
    const key = JSON.stringify(input);
    if (last?.key !== key) last = { key, output: make(input) };
    return last.output;
  };
}
