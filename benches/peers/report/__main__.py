"""Merges results into benches/results, and makes the summaries and the plot of the docs from that data.

Reads the output of benches/peers/run on standard input. Run it on the machine and at the commit that were measured,
since it stamps each new table with both.
"""

import argparse
import re
import sys
from dataclasses import replace

import pages
from machines import IFMA, MACHINES, ROOT, Results, this_commit, this_machine
from tables import Tables, from_markdown, from_tsv, to_tsv


def merge(results: Results, printed: Tables, reshape: bool) -> None:
    """Unless `reshape` is set, refuses a table that was cut off or has other sizes: it would replace a whole one."""
    machine, processor = this_machine()
    new: Tables = {}
    for heading, table in printed.items():
        title = heading.removesuffix(IFMA.suffix)
        if re.search(r", (forced to|on) [^,]*$", heading) or table.peers == ["release"]:
            print(f"left out: '{heading}'", file=sys.stderr)
            continue
        if heading != title + machine.suffix:
            sys.exit(f"nothing written: '{heading}' is from another kind of machine; run the report there")
        if not table.rows or any(len(row) != len(table.columns) for row in table.rows):
            sys.exit(f"nothing written: '{heading}' is cut off")
        known = next((results[kind][title] for kind in [machine, *MACHINES] if title in results[kind]), None)
        if not reshape and (known is None or known.shape() != table.shape()):
            sys.exit(f"nothing written: the data has no table '{title}' with these rows; if it should, pass --reshape")
        new[title] = table
    if not new:
        sys.exit("nothing written: the input holds no table to keep")
    commit = this_commit()
    results[machine] |= {title: replace(table, processor=processor, commit=commit) for title, table in new.items()}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/peers/report", description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--reshape", action="store_true", help="accept new tables, and tables with other rows")
    mode.add_argument("--redraw", action="store_true", help="read no input, and only make the docs from the data")
    mode.add_argument("--check", action="store_true", help="fail if --redraw would change a file")
    options = parser.parse_args()

    results = {machine: from_tsv((ROOT / machine.file).read_text(encoding="utf-8")) for machine in MACHINES}
    if not (options.redraw or options.check):
        merge(results, from_markdown(sys.stdin.buffer.read().decode()), options.reshape)
    files = {machine.file: to_tsv(tables) for machine, tables in results.items()} | pages.files(results)
    stale = [file for file, text in files.items() if (ROOT / file).read_text(encoding="utf-8") != text]
    if options.check and stale:
        sys.exit(f"not what the data gives: {', '.join(stale)}; run python3 benches/peers/report --redraw")
    for file in stale:
        (ROOT / file).write_text(files[file], encoding="utf-8")


main()
