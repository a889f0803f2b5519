"""Runs programs as a user would: in an empty folder outside the checkout."""
import os
import re
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("DPGRAPH_BUILD", "build")
EXTENSION = BUILD / "dpgraph.so"
VERSION = re.findall(r'DPGRAPH_VERSION "(.*)"', (ROOT / "ext/dpgraph.h").read_text())[0]
RELEASES = ("status", "cores", "densest", "matching", "budget", "history")

# Nothing of the make that started the tests may steer the programs under test.
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "BUILD", "PYTHONPATH")}


class UserTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="dpgraph-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def attempt(self, *command, **variables):
        return subprocess.run([str(word) for word in command], cwd=self.folder, text=True,
                              stdin=subprocess.DEVNULL, capture_output=True, check=False,
                              env={**ENVIRONMENT, **variables})

    def output(self, *command, **variables):
        result = self.attempt(*command, **variables)
        self.assertEqual(result.returncode, 0, f"{command}\n{result.stdout}\n{result.stderr}")
        return result.stdout

    def failure(self, *command, **variables):
        """What a command that must fail says about it."""
        result = self.attempt(*command, **variables)
        self.assertGreater(result.returncode, 0, f"{command}\n{result.stdout}")
        return result.stderr

    def connect(self, name=":memory:"):
        db = sqlite3.connect(name if name == ":memory:" else self.folder / name,
                             isolation_level=None)
        self.addCleanup(db.close)
        db.enable_load_extension(True)
        db.load_extension(str(EXTENSION))
        return db


def make(*arguments):
    return ("make", "-s", "-C", ROOT, f"BUILD={os.path.relpath(BUILD, ROOT)}", *arguments)


def shell(database, *commands, extension=EXTENSION):
    return ("sqlite3", "-init", os.devnull, "-bail", database, f".load '{extension}'", *commands)


def main():
    result = unittest.main(exit=False).result
    failed = len(result.failures) + len(result.errors)
    print(f"{result.testsRun - failed} passed, {failed} failed")
    sys.exit(not result.wasSuccessful())
