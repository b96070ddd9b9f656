"""Running an OpenSeesPy script as it is, for `kingpost` and its tools."""
