"""Several copies of one script under MPI, as in OpenSeesMP. A plain run never imports this package."""
