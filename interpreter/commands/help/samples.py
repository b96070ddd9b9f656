"""Scripts that the examples of several commands start from."""

BRICK_EXAMPLE = (
    "node 4 4 0 0; node 5 0 0 1; node 6 4 0 1; node 7 4 3 1; node 8 0 3 1; element stdBrick 9 1 4 3 2 5 6 7 8 1 0 0 -24"
)
