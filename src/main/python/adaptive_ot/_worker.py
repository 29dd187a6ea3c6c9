"""The one JVM of this interpreter, which `cli/Worker` describes from its side."""

from __future__ import annotations

import atexit
import json
import os
import select
import struct
import subprocess
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

# A JVM keeps the folder and the environment that it started with, so a change in these starts another.
SETTINGS = ("AOT_", "JAVA_", "AWS_", "HADOOP_")
LENGTHS = struct.Struct("<ii")
PATIENCE = 3  # seconds for a cancelled call to end, or for the JVM to


class Worker:
    def __init__(self, command: list[str]) -> None:
        self.surroundings = _surroundings()
        self.log = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the JVM)
        replies, theirs = os.pipe()
        # In a session of its own, it does not get the terminal's or the notebook's Ctrl-C.
        self.process: Any = subprocess.Popen(
            [*command, f"/dev/fd/{theirs}"],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=self.log,
            stderr=self.log,
            pass_fds=[theirs],
            start_new_session=True,
            env={**os.environ, "LC_ALL": "C.UTF-8"} if _is_plain_locale() else None,
        )
        os.close(theirs)
        self.replies = os.fdopen(replies, "rb", buffering=0)

    def call(self, request: dict[str, Any], numbers: Any) -> tuple[dict[str, Any], bytearray]:
        """After an interruption the JVM is either idle or gone."""
        in_step = False
        try:
            self._send(request, numbers)
            try:
                self._await_reply(None)
            except BaseException:
                self._send({"cancel": True}, b"")
                if self._await_reply(PATIENCE):
                    self._receive()
                    in_step = True
                raise
            reply = self._receive()
            in_step = True
            return reply
        except (BrokenPipeError, EOFError):
            self.log.seek(0)
            said = self.log.read()[-2000:].decode(errors="replace")
            raise RuntimeError(
                f"The JVM ended. It needs Java 17 or newer, and memory for AOT_MEMORY.\n{said}"
            ) from None
        finally:
            if not in_step:
                self.close()

    def close(self) -> None:
        self.let_go()
        try:
            self.process.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def let_go(self) -> None:
        for pipe in (self.process.stdin, self.replies, self.log):
            pipe.close()

    def is_open(self) -> bool:
        return not self.replies.closed and self.process.poll() is None

    def _await_reply(self, seconds: float | None) -> bool:
        waiting = select.poll()
        waiting.register(self.replies, select.POLLIN)
        return bool(waiting.poll(seconds and 1000 * seconds))

    def _send(self, request: dict[str, Any], numbers: Any) -> None:
        head, body = json.dumps(request).encode(), memoryview(numbers).cast("B")
        for part in (memoryview(LENGTHS.pack(len(head), len(body)) + head), body):
            while part:
                part = part[self.process.stdin.write(part) :]

    def _receive(self) -> tuple[dict[str, Any], bytearray]:
        head, body = LENGTHS.unpack(self._read(LENGTHS.size))
        return json.loads(self._read(head)), self._read(body)

    def _read(self, size: int) -> bytearray:
        whole = bytearray(size)
        rest = memoryview(whole)
        while rest:
            if not (count := self.replies.readinto(rest)):
                raise EOFError
            rest = rest[count:]
        return whole


_current: Worker | None = None
_turn = threading.Lock()


def call(command: Callable[[], list[str]], request: dict[str, Any], numbers: Any) -> tuple[dict[str, Any], bytearray]:
    """Threads take turns. `command` says how to start the JVM, if that has to be done."""
    global _current
    with _turn:
        if _current and (not _current.is_open() or ("command" in request and _current.surroundings != _surroundings())):
            _current.close()
            _current = None
        _current = _current or Worker(command())
        return _current.call(request, numbers)


def _surroundings() -> tuple[Any, ...]:
    return (
        os.getcwd(),
        os.stat(".").st_ino,
        {name: os.environ[name] for name in os.environ if name.startswith(SETTINGS)},
    )


def _is_plain_locale() -> bool:
    """Under which Java cannot open a file whose name has an accent."""
    return next(filter(None, map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "C") in ("C", "POSIX")


def _leave_to_parent() -> None:
    global _current, _turn
    if _current:
        _current.let_go()
        _current.process.returncode = 0  # it is not ours to wait for
    _current, _turn = None, threading.Lock()


@atexit.register
def _close() -> None:
    with suppress(OSError):
        if _current:
            _current.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_to_parent)
