"""Writes results into the docs: benches/peers/run SUITE... | python3 benches/peers/report

Each table replaces the one under the same heading of docs/performance.md. The summary and the plot are then made from
that page, so they agree with it even if only some suites were run.
"""

import base64
import pathlib
import re
import sys

import plot
from tables import WITH_IFMA, read_tables

ROOT = pathlib.Path(__file__).resolve().parents[3]
SUMMARY_HEAD = "| work | against | with IFMA | on AVX2 |\n|---|---|--:|--:|\n"

# The work, the peers, and the heading of its table.
SUMMARY = [
    ("integers of 10^3 to 10^7 limbs", "FLINT, GMP, malachite, dashu", "Products, 10^3 to 10^7 limbs"),
    ("integers of 16 to 1,000 limbs", "FLINT, GMP", "Products, 16 to 1,000 limbs"),
    ("division, roots and decimal text, 10^5 to 10^7 digits", "FLINT, GMP", "Division, roots and radix conversion"),
    ("gcd, 40 to 10^5 limbs", "GMP", "Greatest common divisors"),
    ("modular powers, 1,500 to 75,000 bits", "GMP", "Modular powers"),
    ("polynomials modulo 998244353", "FLINT, cpntt, ac-library-rs", "Modulo 998244353"),
    ("polynomials under other moduli", "FLINT", "Other moduli"),
    ("series and division, 40 to 10^5 terms", "FLINT", "Series and division from 40 terms"),
    ("shift, composition and reversion", "FLINT", "Composition modulo 998244353"),
    ("negacyclic products", "tfhe-ntt", "Negacyclic products"),
    ("transforms over BN254 and BLS12-381", "ark-poly", "Transforms over 256-bit fields"),
    ("transforms over BabyBear and Goldilocks", "Plonky3", "Polynomials end to end"),
    ("the same on the columns of a matrix", "Plonky3", "Columns of a matrix"),
    ("low-degree extensions", "Plonky3", "Low-degree extensions"),
]


def replace_table(page, title, text):
    """Keeps the prose between a heading and its table."""
    section = re.compile(rf"^(### {re.escape(title)}\n.*?)^\|.*?(?=^#|^\[|\Z)", re.M | re.S)
    return section.sub(lambda found: found[1] + text + "\n\n", page, count=1)


def with_results(page, results):
    """Refuses a table that was cut off or has other sizes, since it would replace a whole one."""
    known = read_tables(page)
    for title, table in results.items():
        if title not in known:
            print(f"left out: '### {title}'; to keep it, add that heading and an empty table", file=sys.stderr)
        elif known[title].lines and known[title].shape() != table.shape():
            sys.exit(f"nothing written: '{title}' has other rows than on the page; if it should, delete those first")
        else:
            page = replace_table(page, title, table.text)
    if not known.keys() & results.keys():
        sys.exit("nothing written: the input holds no table of docs/performance.md")
    return page


def summary(tables):
    cell = lambda title: "%s (%s)" % tables[title].mean_and_lowest()
    row = lambda work, peers, title: f"| {work} | {peers} | {cell(title + WITH_IFMA)} | {cell(title)} |\n"
    return SUMMARY_HEAD + "".join(row(*entry) for entry in SUMMARY)


def main():
    page_path, readme_path = ROOT / "docs/performance.md", ROOT / "README.md"
    page = with_results(page_path.read_text(), read_tables(sys.stdin.read()))
    tables = read_tables(page)
    for path, text in [(page_path, page), (readme_path, readme_path.read_text())]:
        path.write_text(re.sub(re.escape(SUMMARY_HEAD) + r"(\|.*\n)*", lambda _: summary(tables), text).rstrip() + "\n")
    picture = plot.draw(tables).encode()
    (ROOT / "docs/ratios.svg").write_bytes(picture)
    (ROOT / "src/guide/plot.base64").write_bytes(base64.b64encode(picture))


main()
