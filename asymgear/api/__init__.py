"""The public functions that take a run of any kind of gear."""
