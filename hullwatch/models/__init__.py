"""Pure numerics over arrays: no files, database or clock.

Units are metres, seconds, rad/s and MPa. Times are seconds since 1970 UTC. Directions are in degrees.
"""
