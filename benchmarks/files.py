"""Writing results as a workbook, against writing them as CSV."""

import random
import statistics
import time

from fdtwr_core.files.batch import Batch
from fdtwr_core.files.output import table_bytes
from fdtwr_core.files.rows import UPLOAD_LIMITS
from fdtwr_core.files.tables import read_table

from .report import figure, heading

ROUNDS = 7
TARGET = 4


def main() -> None:
    heading(f"Writing the results of {UPLOAD_LIMITS.rows:,} scenarios")
    rng = random.Random(1)
    lines = (f"case {at},{rng.uniform(5, 100):.2f},{rng.uniform(30, 90):.1f}\n" for at in range(UPLOAD_LIMITS.rows))
    table = read_table(f"name,total_rate_mbps,cancellation_db\n{''.join(lines)}".encode(), UPLOAD_LIMITS)
    rows = list(Batch.check(table).rows())  # solved once, so that only the writing is timed

    def seconds(suffix: str) -> float:
        began = time.process_time()
        table_bytes(rows, suffix)
        return time.process_time() - began

    rounds = [(seconds(".xlsx"), seconds(".csv")) for _ in range(ROUNDS)]
    ratio = statistics.median(workbook / text for workbook, text in rounds)
    csv_s = statistics.median(text for _, text in rounds)
    figure("xlsx / CSV", f"{ratio:.2f} (CSV: {csv_s:.2f} s)", f"under {TARGET}", ratio < TARGET)
