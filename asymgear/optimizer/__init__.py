"""Fillet optimization: constraints, random search and sequential quadratic programming (SQP). No files, no printing."""
