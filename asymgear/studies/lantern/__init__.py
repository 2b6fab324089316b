"""Involute-lantern gears."""
