"""Tables of results: as the benchmarks print them, in Markdown, and as benches/results keeps them, in TSV."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

# Stands for an empty cell in TSV, where an editor might strip a trailing tab.
EMPTY = "-"


@dataclass
class Table:
    """The cells are text, so that a figure keeps the digits that were printed."""

    processor: str = ""
    commit: str = ""
    columns: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    # A name, a geometric mean and a lowest ratio, which the benchmark took from ratios that were not yet rounded.
    means: list[list[str]] = field(default_factory=list)

    @property
    def peers(self) -> list[str]:
        """In a race, these columns follow the label and our time."""
        return self.columns[2:]

    def ratios(self, peer: str | None) -> Iterator[tuple[str, float]]:
        """The label and ratio of each row, against one peer or, for None, the fastest."""
        for label, _, *cells in self.rows:
            named = zip(self.peers, cells, strict=True)
            ratios = [float(cell) for name, cell in named if cell and peer in (None, name)]
            if ratios:
                yield label, min(ratios)

    def shape(self) -> tuple[list[str], list[tuple[str, int]], int]:
        """What another whole run of the suite would repeat: the columns, the rows, and the count of means."""
        return self.columns, [(row[0], len(row)) for row in self.rows], len(self.means)


# By title.
Tables = dict[str, Table]


def from_markdown(text: str) -> Tables:
    tables: Tables = {}
    table = Table()
    for line in text.splitlines():
        if line.startswith("### "):
            table = tables[line.removeprefix("### ")] = Table()
        elif line.startswith("| "):
            cells = [cell.strip() for cell in line.removeprefix("|").removesuffix("|").split("|")]
            if table.columns:
                table.rows.append(cells)
            else:
                table.columns = cells
        elif mean := re.fullmatch(r"(.*): geometric mean \*\*(.*)\*\*, lowest \*\*(.*)\*\*\.", line):
            table.means.append(list(mean.groups()))
    return tables


def from_tsv(text: str) -> Tables:
    tables: Tables = {}
    table = Table()
    for line in filter(None, text.splitlines()):
        match ["" if cell == EMPTY else cell for cell in line.split("\t")]:
            case ["table", title]:
                table = tables[title] = Table()
            case ["processor", processor]:
                table.processor = processor
            case ["commit", commit]:
                table.commit = commit
            case ["columns", *columns]:
                table.columns = columns
            case ["row", *cells] if len(cells) == len(table.columns):
                table.rows.append(cells)
            case ["mean", name, mean, lowest]:
                table.means.append([name, mean, lowest])
            case _:
                raise ValueError(f"not a line of a table of results: {line!r}")
    return tables


def to_tsv(tables: Tables) -> str:
    def block(title: str, table: Table) -> str:
        lines = [["table", title], ["processor", table.processor], ["commit", table.commit]]
        lines += [["columns", *table.columns]]
        lines += [["row", *row] for row in table.rows] + [["mean", *mean] for mean in table.means]
        return "".join("\t".join(cell or EMPTY for cell in line) + "\n" for line in lines)

    return "\n".join(block(title, table) for title, table in tables.items())
