"""The algorithms: they take a problem and give right-hand sides."""
