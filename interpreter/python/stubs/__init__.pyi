# The wheel installs this folder as kingpost-stubs, since type checkers pass over a package that is a single file.
from interpreter import ScriptExit as ScriptExit
from interpreter import Session as Session
from interpreter import TclError as TclError
from interpreter import __version__ as __version__
from interpreter import ops as ops
from interpreter.python.replacement import replace_openseespy as replace_openseespy
