"""Run folders and checkpoints: one writer and one reader, for any number of gears."""
