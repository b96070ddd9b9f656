"""Questions about the model and its results."""
