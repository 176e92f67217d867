# The staircase algorithm.
