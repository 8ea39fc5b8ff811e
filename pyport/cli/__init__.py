"""The data commands."""

import typer


def register(app: typer.Typer) -> None:
    """Add the data commands to a command line."""
