"""Benchmarks. Run them from the top of the source tree, as ``make bench`` does."""
