// The page's references, which owe nothing to the package that they check.

const ORDER = 16;

/** The nodes and weights of the Gauss–Legendre rule on [−1, 1], by Newton's method. */
const RULE = Array.from({ length: ORDER }, (_, index) => {
  let node = Math.cos((Math.PI * (index + 0.75)) / (ORDER + 0.5));
  let slope = 0;
  for (let step = 0; step < 8; step++) {
    let [previous, value] = [1, node];
    for (let n = 2; n <= ORDER; n++) {
      [previous, value] = [value, ((2 * n - 1) * node * value - (n - 1) * previous) / n];
    }
    slope = (ORDER * (node * value - previous)) / (node * node - 1);
    node -= value / slope;
  }
  return { node, weight: 2 / ((1 - node * node) * slope * slope) };
});

/** The rule on each of some equal `panels`. It is good to rounding for two cycles a panel. */
export function rule(from: number, to: number, panels: number): { node: number; weight: number }[] {
  const half = (to - from) / panels / 2;
  return Array.from({ length: panels * ORDER }, (_, index) => {
    const { node, weight } = RULE[index % ORDER];
    return {
      node: from + half * (2 * Math.floor(index / ORDER) + 1 + node),
      weight: half * weight,
    };
  });
}

export function quadrature(
  f: (x: number) => number,
  from: number,
  to: number,
  panels: number,
): number {
  return rule(from, to, panels).reduce((sum, { node, weight }) => sum + weight * f(node), 0);
}
