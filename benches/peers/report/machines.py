"""The kinds of machine that have results, and the processor and commit of a new run."""

import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from tables import Tables

ROOT = Path(__file__).resolve().parents[3]


@dataclass(frozen=True)
class Machine:
    name: str
    file: str
    # What the benchmarks add to each title on such a machine.
    suffix: str


IFMA = Machine("with IFMA", "benches/results/ifma.tsv", ", with IFMA")
AVX2 = Machine("on AVX2", "benches/results/avx2.tsv", "")
MACHINES = [IFMA, AVX2]

Results = dict[Machine, Tables]

# AMD's cores by family, and by whether they have IFMA. A virtual machine's model name often gives no generation.
ZEN = {("25", False): "Zen 3", ("25", True): "Zen 4", ("26", True): "Zen 5"}


def this_machine() -> tuple[Machine, str]:
    """The kind of this machine, and the name of its processor."""
    facts = dict(re.findall(r"^(.*?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    flags = facts.get("flags", "").split()
    has_ifma = "avx512ifma" in flags
    if not has_ifma and ("avx2" not in flags or "avx512f" in flags):
        sys.exit("nothing written: results are kept only for machines with IFMA, or with AVX2 and no AVX-512")
    family = facts["cpu family"]
    core = ZEN.get((family, has_ifma), f"family {family}, model {facts['model']}")
    return IFMA if has_ifma else AVX2, f"{facts['model name']} ({core})"


def this_commit() -> str:
    def git(*arguments: str) -> str:
        return subprocess.check_output(["git", "-C", ROOT, *arguments], text=True).strip()

    if git("status", "--porcelain", "--", "Cargo.toml", "src", "benches/peers", ":!src/guide"):
        sys.exit("nothing written: no commit holds the code that was measured; commit it first")
    return git("rev-parse", "--short", "HEAD")
