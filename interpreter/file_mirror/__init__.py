"""Running a script so that it reads the user's files and changes only copies, for `kingpost check` and `sweep`.

The `engine` sends each file's name to a `mirror`, a temporary folder that is filled by questions to `inputs`.
The three may be in one process, or in three on two machines.
"""
