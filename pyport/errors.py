"""The error for input that cannot be used."""


class InputError(ValueError):
    """A file, deck or answer is unusable. The message says where, and what was expected."""
