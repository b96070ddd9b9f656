"""The limits of a model. Those of the language are in `dsl.size_limits`."""

MAX_DENSE = 3000
MAX_FIBERS = 1_000_000
# Over all the sections of the elements of one kind.
MAX_FIBER_POINTS = 5_000_000
