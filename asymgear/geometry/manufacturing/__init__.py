"""Gears as they are made: standard tolerances, those that a pair takes, and the pair at their limits."""
