"""Runs nodes on 127.0.0.1, in a temporary folder, and stops them all at the end."""
import random
import shutil
import signal
import socket
import ssl
import subprocess
import tempfile
from pathlib import Path
from typing import Optional, Sequence

from cluster_client import Client


def free_address(taken: Sequence[str] = ()) -> str:
    """Below the ports that Linux hands out, so that none is taken while its node is down."""
    for port in random.SystemRandom().sample(range(20000, 32000), 100):
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
        if f"127.0.0.1:{port}" not in taken:
            return f"127.0.0.1:{port}"
    raise OSError("no port on 127.0.0.1 is free")


class LocalCluster:
    def __init__(self, program: Path, *options: str, tls: Optional[ssl.SSLContext] = None) -> None:
        self.command = [str(program.resolve()), *options]
        self.tls = tls
        self.folder = Path(tempfile.mkdtemp(prefix="dpgraph-cluster-"))
        self.nodes: dict[str, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> "LocalCluster":
        return self

    def __exit__(self, *_: object) -> None:
        for address in self.nodes:
            self.kill(address)
        shutil.rmtree(self.folder)

    def start(self, address: str, *options: str) -> None:
        """The node dies with this process, however that ends."""
        with open(self.folder / f"{address}.log", "ab") as log:
            self.nodes[address] = subprocess.Popen(
                ["setpriv", "--pdeathsig", "KILL", *self.command, "-address", address,
                 "-folder", str(self.folder / address), *options], stdout=log, stderr=log)

    def add(self, *options: str) -> str:
        address = free_address(list(self.nodes))
        self.start(address, *options)
        return address

    def start_three(self) -> None:
        """Gives the first node time to listen, which saves the others a second's wait."""
        first = self.add("-new")
        self.client().read("SELECT 1")
        self.add("-join", first)
        self.add("-join", first)

    def kill(self, address: str) -> None:
        self.nodes[address].send_signal(signal.SIGKILL)
        self.nodes[address].wait()

    def client(self, timeout: float = 30, patience: float = 120) -> Client:
        return Client(list(self.nodes), self.tls, timeout, patience)

    def logs(self) -> str:
        return "".join(f"--- {path.name}\n{path.read_text(errors='replace')[-3000:]}"
                       for path in sorted(self.folder.glob("*.log")))
