"""The frame as typed, validated, immutable data; units; readers and writers."""
