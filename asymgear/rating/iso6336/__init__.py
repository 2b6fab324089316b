"""Load capacity of symmetric spur pairs by ISO 6336:2019, method B. `rate.py` is the way in.

Beside mm, N, MPa and radians, the formulas keep the standard's µm, m/s and rpm; every entry states its unit.
"""
