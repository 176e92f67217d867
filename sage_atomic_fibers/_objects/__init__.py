"""The Sage parents and elements."""
