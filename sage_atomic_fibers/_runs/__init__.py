"""Runs: their options, progress, checkpoints and limits."""
