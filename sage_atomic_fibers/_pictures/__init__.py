"""Pictures of fibers, sums and atoms."""
