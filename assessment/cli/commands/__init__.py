"""One module for each command, named after it.

A module's docstring is its help. It defines `add_arguments(parser)` and `run(args) -> int`, and imports
anything slow inside `run`, because every module here is loaded to build the help.
"""
