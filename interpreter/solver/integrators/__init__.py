"""How far a step goes, in load or in time."""
