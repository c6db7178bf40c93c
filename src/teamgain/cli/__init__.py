"""The `teamgain` command. It parses, calls the library, and shows the result."""

import os
import sys


def main() -> None:
    # No code here multiplies matrices, and starting a thread for each core takes time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from teamgain.cli.app import run

    sys.exit(run(sys.argv[1:]))
