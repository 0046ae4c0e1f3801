"""The commands. Each module has `add_commands`, and imports its job only when it runs."""
