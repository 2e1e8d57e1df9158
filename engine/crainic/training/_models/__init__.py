"""One module for each NAME of `crainic train NAME` and `crainic evaluate NAME`.

A module defines `train(data: Path, out: Path)`, `evaluate(data: Path) -> list[Figure]`, or both.
`out` is the models folder. Keyword-only parameters become options of the command. The first line of
the module's docstring is its help. Modules whose names start with an underscore are not commands.
"""
