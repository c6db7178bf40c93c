"""Just-in-time compilation with Numba: its cache, and the interpreter for small inputs."""
