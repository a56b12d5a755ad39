"""Draws ratios against size, in one panel each for integers, polynomials and transforms."""

import math
import re

COLOURS = ["#c0392b", "#1f6fb2", "#2e8b57", "#8e44ad", "#777777"]
WIDTH, PANEL, LEFT, RIGHT, TOP, BOTTOM = 760, 250, 50, 550, 35, 205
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


def panel(tables, title, curves):
    yield text((LEFT + RIGHT) / 2, TOP - 12, title)
    for ratio in [0.5, 1, 2, 4, 8, 16, 32]:
        yield f'<path d="M{LEFT} {y(ratio)}H{RIGHT}" stroke="{"#222" if ratio == 1 else "#ddd"}"/>'
        yield text(LEFT - 8, y(ratio) + 4, ratio, "end")
    for power in range(1, 8):
        yield text(x(10**power), BOTTOM + 20, f"{10**power:,}")
    for index, ((name, *source), colour) in enumerate(zip(curves, COLOURS)):
        line = " ".join(f"{x(size)},{y(ratio)}" for size, ratio in points(tables, *source))
        yield f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>'
        yield text(RIGHT + 15, TOP + 20 * index + 10, name, "start", colour)


def draw(tables):
    height = 30 + PANEL * len(PANELS)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13">',
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        text(WIDTH / 2, 22, "Peer's time divided by cyclotome's, on one thread, up to 32 (above 1, cyclotome is faster)"),
    ]
    for index, (title, curves) in enumerate(PANELS):
        lines += [f'<g transform="translate(0 {30 + PANEL * index})">', *panel(tables, title, curves), "</g>"]
    return "\n".join(lines + ["</svg>\n"])
