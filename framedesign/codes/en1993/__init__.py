"""Member rules of EN 1993-1-1:2005, with what they need of EN 1993-1-5."""
