"""Design rules and load combinations."""
