"""Has make build the extension for the Python package, which is in packaging/python."""
# mypy: disable-error-code="import,misc"
import re
import subprocess
import sysconfig
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithExtension(build_py):
    def run(self) -> None:
        super().run()
        package = Path("packaging/python" if self.editable_mode else self.build_lib, "dpgraph")
        subprocess.run(["make", "-s", "loadable", f"TO={package / 'libdpgraph.so'}"], check=True)


setup(
    version=re.findall(r'DPGRAPH_VERSION "(.*)"', Path("ext/dpgraph.h").read_text())[0],
    cmdclass={"build_py": BuildWithExtension},
    # The library is SQLite's to load, so one wheel serves every Python on its platform.
    options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}},
)
