"""`kingpost.ops` is `interpreter.ops`."""

import sys

from interpreter import ops

sys.modules[__name__] = ops
