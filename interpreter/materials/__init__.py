"""Materials: a record of what the script said, and a batch that follows many points of it through their strains."""
