"""What atomic fibers are computed for."""
