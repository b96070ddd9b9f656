"""Elements and sections."""
