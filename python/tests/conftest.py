"""Seeds hypothesis. CYCLOTOME_EXAMPLES=n draws n fresh examples for each property instead."""

import os
import sys

from hypothesis import HealthCheck, settings

examples = os.environ.get("CYCLOTOME_EXAMPLES")
settings.register_profile(
    "cyclotome",
    derandomize=not examples,
    max_examples=int(examples or 150),
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("cyclotome")

# The oracle has to print and read long numbers too.
if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)
