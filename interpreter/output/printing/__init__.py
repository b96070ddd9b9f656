"""The model and its modes in OpenSees' own layouts."""
