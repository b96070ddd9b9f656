"""Elements: a light record of each, and a batch that works on all those of one kind at once."""
