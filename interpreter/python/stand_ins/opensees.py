"""The name that OpenSeesPy has where it was built from source."""

import sys

from interpreter import ops

sys.modules[__name__] = ops
