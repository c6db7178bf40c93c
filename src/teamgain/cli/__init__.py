"""The `teamgain` command. It parses, calls the library, and shows the result."""

import gc
import os
import sys


def main() -> None:
    # No code here multiplies matrices, and starting a thread for each core takes time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Loading Numba makes many objects that live to the end. Scanning them is wasted time.
    gc.set_threshold(100_000)
    from teamgain.cli.app import run

    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)
