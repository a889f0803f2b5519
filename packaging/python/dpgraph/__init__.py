"""Loads dpgraph, a SQLite extension for differentially private graph statistics."""
import sqlite3
import sys
from pathlib import Path

__all__ = ["load", "loadable_path"]


def loadable_path() -> str:
    """The extension's file, for another driver or for the sqlite3 shell's .load."""
    return str(Path(__file__).resolve().with_name("libdpgraph.so"))


def load(connection: sqlite3.Connection) -> None:
    """Adds dpgraph to a connection, and leaves the loading of extensions turned off."""
    if not hasattr(connection, "execute"):
        raise TypeError(
            f"dpgraph.load takes the result of sqlite3.connect, not {type(connection).__name__}")
    if not hasattr(connection, "enable_load_extension"):
        raise sqlite3.NotSupportedError(
            f"the sqlite3 module of {sys.executable} was built without support for extensions. "
            "Use a Python that has it, such as your Linux distribution's or Homebrew's, or rebuild "
            "this one with --enable-loadable-sqlite-extensions (for pyenv, put that in "
            "PYTHON_CONFIGURE_OPTS)")
    connection.enable_load_extension(True)
    try:
        connection.load_extension(loadable_path())
    finally:
        connection.enable_load_extension(False)
