"""What is kept of each step."""
