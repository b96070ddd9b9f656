"""Laws of several stresses and strains."""
