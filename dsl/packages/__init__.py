"""Finding and loading packages. None of this is imported until a script asks for one."""
