"""Draws ratios against size: a row each for integers, polynomials and transforms, and a column for each machine."""

import math
import re
from collections.abc import Iterator

from machines import MACHINES, Results
from tables import Tables

COLOURS = ["#c0392b", "#1f6fb2", "#2e8b57", "#8e44ad", "#777777"]
WIDTH, COLUMN, PANEL, LEFT, RIGHT, TOP, BOTTOM = 920, 370, 250, 45, 355, 35, 205
FONT = 'font-family="sans-serif" font-size="13"'
BALANCED = r"(\d+) x \1"
PRODUCTS = ["Products, 16 to 1,000 limbs", "Products, 10^3 to 10^7 limbs"]

# A name, the titles of its tables, a pattern that finds the size in a row's label, and a peer or None for the fastest.
Curve = tuple[str, list[str], str, str | None]

PANELS: dict[str, list[Curve]] = {
    "Integers: limbs in each operand": [
        (peer, PRODUCTS, BALANCED, peer) for peer in ["FLINT", "GMP", "malachite", "dashu", "num-bigint"]
    ],
    "Polynomials: terms in each operand": [
        ("FLINT, 998244353", ["Modulo 998244353"], BALANCED, "FLINT"),
        ("cpntt, 998244353", ["Modulo 998244353"], BALANCED, "cpntt"),
        ("ac-library-rs, 998244353", ["Modulo 998244353"], BALANCED, "ac-library-rs"),
        ("FLINT, 10^9 + 7", ["Other moduli"], r"10\^9 \+ 7, (\d+)", None),
        ("FLINT, 2", ["Other moduli"], r"2, (\d+)", None),
    ],
    "Transforms: points": [
        ("ark-poly, BN254", ["Transforms over 256-bit fields"], r"BN254, (2\^\d+)", None),
        ("Plonky3, BabyBear", ["Polynomials end to end"], r"BabyBear, (2\^\d+) x 1", None),
        ("Plonky3, Goldilocks", ["Polynomials end to end"], r"Goldilocks, (2\^\d+) x 1", None),
        ("tfhe-ntt, 30 bits", ["Negacyclic products"], r"30 bits, (\d+)", None),
        ("tfhe-ntt, 50 bits", ["Negacyclic products"], r"50 bits, (\d+)", None),
    ],
}


def size_of(written: str) -> int:
    return 1 << int(written[2:]) if "^" in written else int(written)


def points(tables: Tables, curve: Curve) -> list[tuple[int, float]]:
    _, titles, pattern, peer = curve
    rows = [(re.fullmatch(pattern, label), ratio) for title in titles for label, ratio in tables[title].ratios(peer)]
    return sorted({size_of(found[1]): ratio for found, ratio in rows if found}.items())


def x(size: int) -> float:
    return round(LEFT + (RIGHT - LEFT) * (math.log10(size) - 1) / 6, 1)


def y(ratio: float) -> float:
    return round(BOTTOM - (BOTTOM - TOP) * (math.log2(min(ratio, 32)) + 1) / 6, 1)


def text(left: float, top: float, words: str, anchor: str = "middle", colour: str = "#222") -> str:
    return f'<text x="{left}" y="{top}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def panel(tables: Tables, title: str, curves: list[Curve]) -> Iterator[str]:
    yield text((LEFT + RIGHT) / 2, TOP - 12, title)
    for ratio in [0.5, 1, 2, 4, 8, 16, 32]:
        yield f'<path d="M{LEFT} {y(ratio)}H{RIGHT}" stroke="{"#222" if ratio == 1 else "#ddd"}"/>'
        yield text(LEFT - 8, y(ratio) + 4, str(ratio), "end")
    for power in range(1, 8):
        yield text(x(10**power), BOTTOM + 20, f'10<tspan dy="-5" font-size="10">{power}</tspan>')
    for curve, colour in zip(curves, COLOURS, strict=False):
        line = " ".join(f"{x(size)},{y(ratio)}" for size, ratio in points(tables, curve))
        yield f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>'


def draw(results: Results) -> str:
    height = 30 + PANEL * len(PANELS)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" {FONT}>',
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        text(
            WIDTH / 2, 22, "Peer's time divided by cyclotome's, on one thread, up to 32 (above 1, cyclotome is faster)"
        ),
    ]
    for row, (title, curves) in enumerate(PANELS.items()):
        top = 30 + PANEL * row
        for column, machine in enumerate(MACHINES):
            drawn = panel(results[machine], f"{title}, {machine.name}", curves)
            lines += [f'<g transform="translate({COLUMN * column} {top})">', *drawn, "</g>"]
        for index, ((name, *_), colour) in enumerate(zip(curves, COLOURS, strict=False)):
            lines.append(text(COLUMN * len(MACHINES), top + TOP + 20 * index + 10, name, "start", colour))
    return "\n".join([*lines, "</svg>\n"])
