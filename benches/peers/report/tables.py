"""Reads the Markdown tables that the benchmarks print."""

import re

# What the benchmarks add to a title on a processor with IFMA. On one with just AVX2, they add nothing.
WITH_IFMA = ", with IFMA"


class Table:
    """A label, our time, and each peer's time divided by ours, in every row. Some lines may follow."""

    def __init__(self, text):
        self.text = text.strip()
        lines = [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines() if line.startswith("|")]
        self.peers, self.lines = lines[0][2:], lines[2:]

    def ratios(self, peer=None):
        """The label and ratio of each row: against one peer, or the fastest."""
        for label, _, *cells in self.lines:
            ratios = [float(cell) for name, cell in zip(self.peers, cells) if cell and peer in (None, name)]
            if ratios:
                yield label, min(ratios)

    def shape(self):
        """What another whole run of the suite would repeat: the rows, their widths, and the count of means."""
        return [(line[:1], len(line)) for line in self.lines], self.text.count("geometric mean")

    def mean_and_lowest(self):
        """As the benchmark printed them, from ratios that were not yet rounded."""
        return re.search(r"geometric mean \*\*(.*?)\*\*, lowest \*\*(.*?)\*\*", self.text).groups()


def read_tables(text):
    """Returns the table under each third-level heading."""
    sections = re.finditer(r"^### ([^\n]*)\n(?:[^#|\n][^\n]*\n|\n)*(\|.*?)(?=^#|^\[|\Z)", text, re.M | re.S)
    return {section[1]: Table(section[2]) for section in sections}
