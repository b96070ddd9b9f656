"""How a step is iterated to equilibrium."""
