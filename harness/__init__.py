"""Real servers and processes on loopback, for the fault tests, the soak test and the benchmarks."""
