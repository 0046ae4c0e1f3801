"""Section catalogues as arrays, and properties from dimensions."""
