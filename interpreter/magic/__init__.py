"""`%%kingpost`, which runs Tcl in a notebook. IPython loads it at `%load_ext kingpost`."""
