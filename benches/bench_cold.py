"""A command that starts after the machine has been idle, beside the same command run in a row.

A virtual machine gives freed memory back to its host, so fresh pages cost far more after a pause.
"""

import time
from collections.abc import Iterator

from harness import TACG, Row, agree, measure, median

COMMAND = [TACG, "eval", "-g", "english", "--json", "Tom sings."]
PAUSE_SECONDS = 5
RUNS = 7


def rows() -> Iterator[Row]:
    warm = measure(COMMAND, repeat=RUNS)
    runs = []
    for _ in range(RUNS):
        time.sleep(PAUSE_SECONDS)
        runs.append(measure(COMMAND))
    cold = median(runs)
    agree("cold", cold.output, warm.output)
    yield Row(f"One English sentence, after a pause of {PAUSE_SECONDS} s", cold, "with no pause", warm)
