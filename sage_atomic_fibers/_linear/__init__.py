"""Points and lattices in plain integers."""
