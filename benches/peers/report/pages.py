"""The parts of the docs that are made from the results."""

import base64
import re
from collections import Counter

import plot
from machines import MACHINES, ROOT, Machine, Results

SUMMARY_HEAD = "| work | against | with IFMA | on AVX2 |\n|---|---|--:|--:|\n"
SOURCES_HEAD = "| file | processor | commit | tables |\n|---|---|---|--:|\n"
PROCESSORS_HEAD = "The processors are "

# The work, the peers, and the title of its table.
SUMMARY = [
    ("integers of 10^3 to 10^7 limbs", "FLINT, GMP, malachite, dashu", "Products, 10^3 to 10^7 limbs"),
    ("integers of 16 to 1,000 limbs", "FLINT, GMP", "Products, 16 to 1,000 limbs"),
    ("division, roots and decimal text, 10^5 to 10^7 digits", "FLINT, GMP", "Division, roots and radix conversion"),
    ("gcd, 40 to 10^5 limbs", "GMP", "Greatest common divisors"),
    ("modular powers, 1,500 to 75,000 bits", "GMP", "Modular powers"),
    ("loops under one modulus, 2 to 10^4 limbs", "GMP", "Loops under one modulus"),
    ("polynomials modulo 998244353", "FLINT, cpntt, ac-library-rs", "Modulo 998244353"),
    ("polynomials under other moduli", "FLINT", "Other moduli"),
    ("series and division, 40 to 10^5 terms", "FLINT", "Series and division from 40 terms"),
    ("shift, composition and reversion", "FLINT", "Composition modulo 998244353"),
    ("gcds, recurrences and powers of polynomials", "FLINT", "Gcds, recurrences and powers of polynomials"),
    ("external products of TFHE", "tfhe-ntt", "External products"),
    ("negacyclic products", "tfhe-ntt", "Negacyclic products"),
    ("transforms over BN254 and BLS12-381", "ark-poly", "Transforms over 256-bit fields"),
    ("transforms over BabyBear and Goldilocks", "Plonky3", "Polynomials end to end"),
    ("the same on the columns of a matrix", "Plonky3", "Columns of a matrix"),
    ("low-degree extensions", "Plonky3", "Low-degree extensions"),
]


def summary(results: Results) -> str:
    def cell(machine: Machine, title: str) -> str:
        if title not in results[machine]:
            return "not run"
        _, mean, lowest = results[machine][title].means[0]
        return f"{mean} ({lowest})"

    rows = ([work, peers, *(cell(machine, title) for machine in MACHINES)] for work, peers, title in SUMMARY)
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def sources(results: Results) -> str:
    counts = Counter(
        (machine.file, table.processor, table.commit) for machine in MACHINES for table in results[machine].values()
    )
    return "".join(f"| `{file}` | {cpu} | {commit} | {count} |\n" for (file, cpu, commit), count in counts.items())


def processors(results: Results) -> str:
    def of(machine: Machine) -> str:
        names = {results[machine][title].processor for _, _, title in SUMMARY if title in results[machine]}
        return f"{' or '.join(sorted(names))} {machine.name}"

    return ", and ".join(map(of, MACHINES)) + ".\n"


def filled(file: str, parts: dict[str, str]) -> str:
    """The page, with each text in place of what follows its head up to the next empty line."""
    page = (ROOT / file).read_text(encoding="utf-8")
    for head, text in parts.items():
        found = re.search(re.escape(head) + r"((?:.+\n)*)", page)
        if not found:
            raise ValueError(f"{file} lacks {head!r}")
        page = page[: found.start(1)] + text + page[found.end(1) :]
    return page


def files(results: Results) -> dict[str, str]:
    """The whole text that each file should have."""
    pages = {
        "docs/performance.md": {SUMMARY_HEAD: summary(results), SOURCES_HEAD: sources(results)},
        "README.md": {SUMMARY_HEAD: summary(results), PROCESSORS_HEAD: processors(results)},
    }
    picture = plot.draw(results)
    return {file: filled(file, parts) for file, parts in pages.items()} | {
        "docs/ratios.svg": picture,
        "src/guide/plot.base64": base64.b64encode(picture.encode()).decode(),
    }
