"""The errors that the command line turns into a message and an exit status."""


class InputError(ValueError):
    """A file, an option or a value that cannot be used. Exit status 2."""


class DerivationError(Exception):
    """A chapter that is wrong; the message names its file and line. Exit status 1."""
