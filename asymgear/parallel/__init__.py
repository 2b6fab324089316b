"""Worker processes: one worker, one pool, and Dask behind the same interface."""
