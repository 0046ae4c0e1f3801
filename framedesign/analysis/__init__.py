"""Elastic analysis, buckling and their sensitivities."""
