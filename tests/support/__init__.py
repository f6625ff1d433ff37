"""Real servers, workers and browsers for the tests and the benchmarks to run against."""
