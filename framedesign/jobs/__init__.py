"""The public functions: each takes a model and returns a complete result."""
