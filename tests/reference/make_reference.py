"""Writes the reference tables from the vertex formula in ball arithmetic (pip install python-flint).

Usage: make_reference.py neurons SEED | polylog
"""

import collections
import itertools
import json
import math
import random
import sys

from flint import acb, arb, ctx


def fermi(order, z):
    """-Li_order(-e^z)."""
    if order == 0:
        return 1 / (1 + (-z).exp())
    if z < -400:
        return arb(0, 1) * z.exp()
    if z > 0:
        eta = lambda n: (1 - arb(2) ** (1 - n)) * arb(n).zeta()
        poly = sum(
            2 * eta(2 * i) * z ** (order - 2 * i) / math.factorial(order - 2 * i)
            for i in range(order // 2 + 1)
        )
        return poly - (-1) ** order * fermi(order, -z)
    return -acb(-z.exp()).polylog(order).real


def mean(w, b, lower, upper):
    for ctx.prec in (256, 700, 2000):
        c = arb(b) + sum(arb(x) * (arb(l) + arb(u)) / 2 for x, l, u in zip(w, lower, upper))
        axes = collections.Counter((abs(x), l, u) for x, l, u in zip(w, lower, upper) if x)
        half = [(arb(x) * (arb(u) - arb(l)) / 2, n) for (x, l, u), n in axes.items()]
        order, total = sum(axes.values()), arb(0)
        for lows in itertools.product(*(range(n + 1) for _, n in half)):
            count = math.prod((-1) ** i * math.comb(n, i) for i, (_, n) in zip(lows, half))
            total += count * fermi(order, c + sum(a * (n - 2 * i) for i, (a, n) in zip(lows, half)))
        for a, n in half:
            total /= (2 * a) ** n
        if total.rad() < 1e-25:
            return float(total.mid())
    raise ArithmeticError((w, b, lower, upper))


def neurons(seed):
    r = random.Random(seed)
    power = lambda lo, hi: r.choice((-1, 1)) * 10 ** r.uniform(lo, hi)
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
                        l + (r.uniform(0.1, 0.6) if kind[0] == "o" else 10 ** r.uniform(-9, -2))
                        for l in lower
                    ]
                    b = r.gauss(0, 2) - sum(x * l for x, l in zip(w, lower))
                if kind == "saturated":
                    b = power(1, 3)
                yield kind, w, b, lower, upper
    for d in (16, 24, 32, 64):
        for _ in range(3):
            sizes = [abs(r.gauss(0, 1)) for _ in range(2)]
            yield (
                "many axes",
                [r.choice((-1, 1)) * r.choice(sizes) for _ in range(d)],
                r.gauss(0, 2),
                [-1.0] * d,
                [1.0] * d,
            )


if sys.argv[1] == "neurons":
    for kind, w, b, lower, upper in neurons(int(sys.argv[2])):
        print(
            json.dumps(
                dict(kind=kind, w=w, b=b, lower=lower, upper=upper, mean=mean(w, b, lower, upper))
            )
        )
else:
    ctx.prec = 400
    print("order,z,value")
    sizes = (1e-9, 1e-3, 0.1, 0.5, 0.693, 1, 1.5, 2, 3, 3.14, 5, 8, 13, 21, 37, 60, 150, 350)
    for order in range(17):
        for z in sorted([0, 710, 1e4, 1e6, *sizes, *(-s for s in sizes)]):
            print(f"{order},{z},{float(fermi(order, arb(z)).mid())!r}")
