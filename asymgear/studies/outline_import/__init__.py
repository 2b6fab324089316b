"""Reading an outline that was drawn in CAD, and solving it beside the baseline."""
