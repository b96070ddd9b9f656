"""Materials that are made of others."""
