"""The HiGHS gateway and the searches built on it."""
