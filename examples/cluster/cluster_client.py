"""A client for dpgraph-node that outlasts the loss of a node. It needs only Python."""
import http.client
import json
import ssl
import time
import uuid
from typing import Any, Optional, Sequence
from urllib.parse import urlsplit


class Refused(Exception):
    """The request changed nothing, and sending it again would not help."""


class Unavailable(Exception):
    """No leader answered in time. A write may or may not be committed: repeat it with its id."""


class Client:
    def __init__(self, addresses: Sequence[str], tls: Optional[ssl.SSLContext] = None,
                 timeout: float = 30, patience: float = 120) -> None:
        """Waits `timeout` seconds for one node, and `patience` seconds for them all."""
        self.addresses = list(addresses)
        self.tls = tls
        self.timeout = timeout
        self.patience = patience
        self.leader = self.addresses[0]

    def write(self, *statements: dict[str, Any], write_id: Optional[str] = None) -> bool:
        """Commits the statements together, once. Tells whether that had been done already."""
        request = {"id": write_id or str(uuid.uuid4()), "statements": statements}
        try:
            return bool(self.ask_leader("POST", "/write", request)["repeat"])
        except Unavailable as error:
            raise Unavailable(f"the write with the id {request['id']!r}: {error}") from None

    def read(self, sql: str, *args: Any) -> list[list[Any]]:
        return list(self.ask_leader("POST", "/read", {"sql": sql, "args": args})["rows"])

    def ask(self, address: str, method: str, path: str,
            body: Optional[bytes] = None) -> tuple[int, Any]:
        """One try at one node. A redirect gives the leader's address."""
        connection = (http.client.HTTPSConnection(address, timeout=self.timeout, context=self.tls)
                      if self.tls else http.client.HTTPConnection(address, timeout=self.timeout))
        try:
            connection.request(method, path, body)
            response = connection.getresponse()
            if response.status == 307:
                return 307, urlsplit(response.headers["Location"]).netloc
            return response.status, json.load(response)
        finally:
            connection.close()

    def ask_leader(self, method: str, path: str, request: Any = None) -> Any:
        body = json.dumps(request).encode()
        deadline = time.monotonic() + self.patience
        problems: dict[str, str] = {}
        while time.monotonic() < deadline:
            try:
                status, answer = self.ask(self.leader, method, path, body)
            except (OSError, http.client.HTTPException, ValueError) as error:
                status, answer = 503, {"error": repr(error)}
            if status == 200:
                return answer
            if status == 307:
                self.leader = answer
            elif status == 503:
                problems[self.leader] = answer["error"]
                self.addresses.append(self.addresses.pop(0))
                self.leader = self.addresses[0]
                time.sleep(0.05)
            else:
                raise Refused(answer["error"])
        raise Unavailable(str(problems))
