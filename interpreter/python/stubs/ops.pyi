from interpreter.ops import *  # noqa: F403
