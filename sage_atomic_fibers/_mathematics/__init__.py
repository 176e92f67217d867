"""Reductions, the choice of algorithm, the paper's algorithms, and single fibers."""
