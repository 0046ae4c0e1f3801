"""Member rules of ANSI/AISC 360-22, LRFD, for rolled I shapes.

Symbols keep the Specification's axes: its x is the model's y, and its y is the model's z.
"""
