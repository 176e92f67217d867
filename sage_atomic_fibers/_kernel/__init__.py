"""The compiled kernel: inner loops on plain integers, with no knowledge of Sage."""
