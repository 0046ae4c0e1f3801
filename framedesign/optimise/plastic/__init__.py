"""Solving limit and shakedown problems, and designing for them."""
