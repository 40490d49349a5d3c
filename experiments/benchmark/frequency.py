#!/usr/bin/env python3
"""Fits to measured frequency responses, timed as whole processes.

    frequency.py FOLDER

The files are not part of this project. FOLDER holds them under the names below: the Touchstone files from the
repository of scikit-rf, the battery's spectrum from that of impedance.py, and channel.s4p, which is every third point
of TE Connectivity's 10-inch channel for IEEE 802.3bs.
"""
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PHDMD = Path(__file__).resolve().parents[2] / "phdmd"
CASES = [
    ("ring_slot.s2p", [], [6, 12]),
    ("ring_slot_measured.s1p", [], [5]),
    ("Agilent_E5071B.s4p", [], [106, 114, 212, 228]),
    ("LFCN-2352_lowpass.s2p", [], [58, 116]),
    ("190ghz_tx_measured.s2p", [], [14, 28]),
    ("stripline.s2p", [], []),
    ("channel.s4p", [], []),
    ("battery_impedance.csv", "--frequency 1 --real 2 --imaginary 3".split(), [9]),
]


def fit(file: Path, flags: list[str]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        done = subprocess.run([PHDMD, "fit", file, *flags, "--out", folder, "--json"], capture_output=True, text=True)
        seconds = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(done.stderr)
    row = json.loads(done.stdout)
    return f"{row['order']:4} states  rms {row['rms_error']:.2e}  passive {row['passive']}  {seconds:4.1f} s"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for name, columns, orders in CASES:
        for order in [*orders, "auto"]:
            print(f"{name:24} {order:>4} {fit(Path(sys.argv[1]) / name, [*columns, '--order', str(order)])}", flush=True)
