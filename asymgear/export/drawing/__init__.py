"""The drawing of a gear for the workshop: one PDF sheet."""
