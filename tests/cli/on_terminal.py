"""Runs a command on a terminal of its own, and prints what it showed and how it ended.

    on_terminal.py ANSWERS PROGRAM [ARGUMENT...]

Each of the comma-separated ANSWERS is typed once the command stops showing what is typed.
"""

import os
import pty
import select
import signal
import sys
import termios


def echoes(terminal):
    return termios.tcgetattr(terminal)[3] & termios.ECHO


answers = [answer for answer in sys.argv[1].split(",") if answer]
pid, terminal = pty.fork()
if pid == 0:
    os.execv(sys.argv[2], sys.argv[2:])

signal.alarm(60)
shown = b""
answered_at = 0
while True:
    if select.select([terminal], [], [], 0.01)[0]:
        try:
            more = os.read(terminal, 4096)
        except OSError:
            break
        if not more:
            break
        shown += more
    elif answers and shown[answered_at:].endswith(b": ") and not echoes(terminal):
        os.write(terminal, answers.pop(0).encode() + b"\n")
        answered_at = len(shown)

print(shown.decode())
print("exit", os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
