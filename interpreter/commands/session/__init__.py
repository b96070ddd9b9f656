"""Commands about the run itself."""
