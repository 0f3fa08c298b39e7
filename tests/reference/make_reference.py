"""Writes the reference tables from the vertex formula in ball arithmetic.

Usage, with python-flint installed: make_reference.py neurons SEED | steep SEED | polylog
"""

import collections
import itertools
import json
import math
import random
import sys

from flint import acb, arb, ctx


def eta(n):
    return (1 - arb(2) ** (1 - n)) * arb(n).zeta()


def fermi(order, z):
    """-Li_order(-e^z)."""
    if order == 0:
        return 1 / (1 + (-z).exp())
    if z < -400:
        return arb(0, 1) * z.exp()
    if z > 0:
        poly = sum(
            2 * eta(2 * i) * z ** (order - 2 * i) / math.factorial(order - 2 * i)
            for i in range(order // 2 + 1)
        )
        return poly - (-1) ** order * fermi(order, -z)
    return -acb(-z.exp()).polylog(order).real


def mean(w, b, lower, upper):
    spans = list(zip(w, lower, upper, strict=True))
    for ctx.prec in (256, 700, 2000):
        c = arb(b) + sum(arb(x) * (arb(low) + arb(high)) / 2 for x, low, high in spans)
        axes = collections.Counter((abs(x), low, high) for x, low, high in spans if x)
        half = [(arb(x) * (arb(high) - arb(low)) / 2, n) for (x, low, high), n in axes.items()]
        order, total = sum(axes.values()), arb(0)
        for lows in itertools.product(*(range(n + 1) for _, n in half)):
            vertex = list(zip(lows, half, strict=True))
            count = math.prod((-1) ** i * math.comb(n, i) for i, (_, n) in vertex)
            total += count * fermi(order, c + sum(a * (n - 2 * i) for i, (a, n) in vertex))
        for a, n in half:
            total /= (2 * a) ** n
        if total.rad() < 1e-25:
            return float(total.mid())
    raise ArithmeticError((w, b, lower, upper))


def neurons(r):
    def power(low, high):
        return r.choice((-1, 1)) * 10 ** r.uniform(low, high)

    weights = {
        "ordinary": lambda: r.gauss(0, 2),
        "zero weights": lambda: r.choice((0.0, r.gauss(0, 2))),
        "tiny weights": lambda: power(-12, 0),
        "off-centre box": lambda: r.gauss(0, 4),
        "tiny box": lambda: r.gauss(0, 3),
        "steep": lambda: power(1.3, 3),
        "mixed scales": lambda: power(-6, 6),
        "saturated": lambda: r.gauss(0, 1),
    }
    for kind, weight in weights.items():
        for d in (1, 2, 3, 4, 5, 6, 8, 10, 12):
            for _ in range(5 if d <= 6 else 2 if d == 8 else 1):
                w = [weight() for _ in range(d)]
                lower, upper = [-1.0] * d, [1.0] * d
                b = r.gauss(0, 1 + 0.4 * math.hypot(*w))
                if kind.endswith("box"):
                    lower = [r.uniform(-1, 0.4) for _ in w]
                    upper = [
                        low + (r.uniform(0.1, 0.6) if kind[0] == "o" else 10 ** r.uniform(-9, -2))
                        for low in lower
                    ]
                    b = r.gauss(0, 2) - sum(x * low for x, low in zip(w, lower, strict=True))
                if kind == "saturated":
                    b = power(1, 3)
                yield kind, w, b, lower, upper
    for d in (16, 24, 32, 64):
        for _ in range(3):
            sizes = [abs(r.gauss(0, 1)) for _ in range(2)]
            w = [r.choice((-1, 1)) * r.choice(sizes) for _ in range(d)]
            yield "many axes", w, r.gauss(0, 2), [-1.0] * d, [1.0] * d


def steep(r):
    """Neurons at the borders between routes, half of them with a vertex on the step."""
    shapes = {
        "equal": lambda d, top: [top] * d,
        "halving": lambda d, top: [top / 2**i for i in range(d)],
        "tenths": lambda d, top: [top / 10**i for i in range(d)],
        "one flat": lambda d, top: [top * r.uniform(0.5, 1) for _ in range(d - 1)] + [0.03],
        "two sizes": lambda d, top: [top] * min(d - 1, 3) + [top / 50] * max(1, d - 3),
    }
    for kind, shape in shapes.items():
        for d in (2, 3, 4, 5, 6, 7, 9, *((20, 64) if kind in ("equal", "two sizes") else ())):
            for top in (r.uniform(5, 30), r.uniform(30, 300), 1e4, 1e15):
                w = [float(f"{x:.3g}") for x in shape(d, top)]
                vertex = sum(r.choice((-1, 1)) * x for x in w) + r.gauss(0, 1)
                b = r.choice((vertex, r.gauss(0, 0.6 * math.hypot(*w))))
                yield kind, w, b, [-1] * d, [1] * d


if sys.argv[1] == "polylog":
    ctx.prec = 400
    print("order,z,value")
    sizes = (1e-9, 1e-3, 0.1, 0.5, 0.693, 1, 1.5, 2, 3, 3.14, 5, 8, 13, 21, 37, 60, 150, 350)
    for order in range(17):
        for z in sorted([0, 710, 1e4, 1e6, *sizes, *(-s for s in sizes)]):
            print(f"{order},{z},{float(fermi(order, arb(z)).mid())!r}")
else:
    cases = {"neurons": neurons, "steep": steep}[sys.argv[1]](random.Random(int(sys.argv[2])))
    for kind, w, b, lower, upper in cases:
        case = {"kind": kind, "w": w, "b": b, "lower": lower, "upper": upper}
        print(json.dumps(case | {"mean": mean(w, b, lower, upper)}))
