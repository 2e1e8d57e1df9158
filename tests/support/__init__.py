"""Real parts and stand-ins that tests and benchmarks share."""
