"""Questions about one fiber."""
