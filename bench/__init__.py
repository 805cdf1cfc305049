"""The benchmarks that run the command. Start them by scripts/bench."""
