"""Speed and memory. Run a module with `python -m benchmarks.NAME`."""
