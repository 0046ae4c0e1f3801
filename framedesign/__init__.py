"""Find the lightest steel frame that is safe."""
