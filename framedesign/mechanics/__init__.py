"""The one builder: freedoms, B, member loads, member stiffness and force diagrams."""
