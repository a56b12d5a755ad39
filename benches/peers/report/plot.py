"""Draws ratios against size, in a row each for integers, polynomials and transforms, and a column for each machine."""

import math
import re

from tables import WITH_IFMA

COLOURS = ["#c0392b", "#1f6fb2", "#2e8b57", "#8e44ad", "#777777"]
WIDTH, COLUMN, PANEL, LEFT, RIGHT, TOP, BOTTOM = 920, 370, 250, 45, 355, 35, 205
MACHINES = [("with IFMA", WITH_IFMA), ("on AVX2", "")]
BALANCED = r"(\d+) x \1"
PRODUCTS = ["Products, 16 to 1,000 limbs", "Products, 10^3 to 10^7 limbs"]

# A panel has a title and curves. A curve has a name, its tables, a pattern that finds the size in a row's label, and
# its peer, or None for the fastest.
PANELS = [
    (
        "Integers: limbs in each operand",
        [(peer, PRODUCTS, BALANCED, peer) for peer in ["FLINT", "GMP", "malachite", "dashu", "num-bigint"]],
    ),
    (
        "Polynomials: terms in each operand",
        [(f"{peer}, 998244353", ["Modulo 998244353"], BALANCED, peer) for peer in ["FLINT", "cpntt", "ac-library-rs"]]
        + [(f"FLINT, {modulus}", ["Other moduli"], re.escape(modulus) + r", (\d+)", None) for modulus in ["10^9 + 7", "2"]],
    ),
    (
        "Transforms: points",
        [("ark-poly, BN254", ["Transforms over 256-bit fields"], r"BN254, (2\^\d+)", None)]
        + [(f"Plonky3, {field}", ["Polynomials end to end"], field + r", (2\^\d+) x 1", None) for field in ["BabyBear", "Goldilocks"]]
        + [(f"tfhe-ntt, {bits}", ["Negacyclic products"], bits + r", (\d+)", None) for bits in ["30 bits", "50 bits"]],
    ),
]


def points(tables, titles, pattern, peer):
    size = lambda text: 2 ** int(text[2:]) if "^" in text else int(text)
    rows = [(re.fullmatch(pattern, label), ratio) for title in titles for label, ratio in tables[title].ratios(peer)]
    return sorted({size(found[1]): ratio for found, ratio in rows if found}.items())


def x(size):
    return round(LEFT + (RIGHT - LEFT) * (math.log10(size) - 1) / 6, 1)


def y(ratio):
    return round(BOTTOM - (BOTTOM - TOP) * (math.log2(min(ratio, 32)) + 1) / 6, 1)


def text(left, top, words, anchor="middle", colour="#222"):
    return f'<text x="{left}" y="{top}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def panel(tables, title, curves, suffix):
    yield text((LEFT + RIGHT) / 2, TOP - 12, title)
    for ratio in [0.5, 1, 2, 4, 8, 16, 32]:
        yield f'<path d="M{LEFT} {y(ratio)}H{RIGHT}" stroke="{"#222" if ratio == 1 else "#ddd"}"/>'
        yield text(LEFT - 8, y(ratio) + 4, ratio, "end")
    for power in range(1, 8):
        yield text(x(10**power), BOTTOM + 20, f'10<tspan dy="-5" font-size="10">{power}</tspan>')
    for (_, titles, *source), colour in zip(curves, COLOURS):
        found = points(tables, [title + suffix for title in titles], *source)
        line = " ".join(f"{x(size)},{y(ratio)}" for size, ratio in found)
        yield f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>'


def draw(tables):
    height = 30 + PANEL * len(PANELS)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13">',
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        text(WIDTH / 2, 22, "Peer's time divided by cyclotome's, on one thread, up to 32 (above 1, cyclotome is faster)"),
    ]
    for row, (title, curves) in enumerate(PANELS):
        top = 30 + PANEL * row
        for column, (machine, suffix) in enumerate(MACHINES):
            drawn = panel(tables, f"{title}, {machine}", curves, suffix)
            lines += [f'<g transform="translate({COLUMN * column} {top})">', *drawn, "</g>"]
        for index, ((name, *_), colour) in enumerate(zip(curves, COLOURS)):
            lines.append(text(COLUMN * len(MACHINES), top + TOP + 20 * index + 10, name, "start", colour))
    return "\n".join(lines + ["</svg>\n"])
