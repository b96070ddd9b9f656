"""`trace`. None of this is imported, and nothing is slower, until a script sets a trace.

Compiled code already leaves its fast path for a variable that has no value, and for a command that is not the built-in
one. A traced variable looks to it like the first, and a traced command like the second.
"""
