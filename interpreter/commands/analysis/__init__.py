"""Setting up an analysis, and running it."""
